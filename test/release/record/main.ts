/** Writes the baseline of a release: `npm run record-release -- CHECKOUT`. */

import { mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { baselineFile, writeLines } from "../baselines.js";
import { recordStoredData } from "./stored-data.js";

const checkout = resolve(process.argv[2] ?? ".");
const { version } = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));
const { startBookstore } = await import(
  pathToFileURL(join(checkout, "src/exports/testing.ts")).href
);

const { rows, exchanges } = await recordStoredData(startBookstore);
mkdirSync(baselineFile(version), { recursive: true });
writeLines(baselineFile(version, "database.jsonl"), rows);
writeLines(
  baselineFile(version, "answers.jsonl"),
  exchanges.map((exchange) => JSON.stringify(exchange)),
);
