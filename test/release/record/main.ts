/** Writes the baseline of a release: `npm run record-release -- CHECKOUT`. */

import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { baselineFile, releases, writeLines } from "../baselines.js";
import { buf } from "../buf.js";
import { importFrom, manifestOf, surfaceOf } from "../surface.js";
import { recordStoredData } from "./stored-data.js";

const checkout = resolve(process.argv[2] ?? ".");
const { version } = manifestOf(checkout);
if (releases().includes(version)) {
  throw new Error(`${version} has its baseline, which must not change. Raise the version first.`);
}

const surface = await surfaceOf(checkout);
const { startBookstore } = await importFrom(checkout, "src/exports/testing.ts");
const { rows, exchanges } = await recordStoredData(startBookstore);

mkdirSync(baselineFile(version));
writeLines(baselineFile(version, "surface.txt"), surface);
writeLines(baselineFile(version, "database.jsonl"), rows);
writeLines(
  baselineFile(version, "answers.jsonl"),
  exchanges.map((exchange) => JSON.stringify(exchange)),
);
const image = baselineFile(version, "protos.binpb");
const { status, output } = buf(checkout, "build", "proto", "--exclude-source-info", "-o", image);
if (status !== 0) throw new Error(output);
