#!/usr/bin/env node
import { createRequire } from "node:module";
import { runCommand } from "../server/command/program.js";
import { bookstore } from "./definition.js";

// By the package's own name, which resolves alike from the source and from the build.
const manifest: { version: string } = createRequire(import.meta.url)("aep-bookstore/package.json");

await runCommand(bookstore, manifest.version);
