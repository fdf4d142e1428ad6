/** Where each release's baseline is kept: a folder named for its version. */

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const FOLDER = fileURLToPath(new URL("baselines", import.meta.url));

export const releases = () => readdirSync(FOLDER);

export const baselineFile = (version: string, ...names: string[]) =>
  join(FOLDER, version, ...names);

/** The folder of a baseline that is about an API served with `--proto`. */
export const OWN_API = "library";

export const readLines = (file: string) => readFileSync(file, "utf8").trimEnd().split("\n");

export const writeLines = (file: string, lines: string[]) =>
  writeFileSync(file, `${lines.join("\n")}\n`);
