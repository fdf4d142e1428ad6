/** Writes the baseline of a release: `npm run record-release -- [CHECKOUT] [--as VERSION]`. */

import { cpSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { baselineFile, OWN_API, releases, writeLines } from "../baselines.js";
import { buf } from "../buf.js";
import { importFrom, manifestOf, surfaceOf } from "../surface.js";
import { LIBRARY_PROTOS } from "./library.js";
import { recordStoredData } from "./stored-data.js";

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { as: { type: "string" } },
});
const checkout = resolve(positionals[0] ?? ".");
const version = values.as ?? manifestOf(checkout).version;
if (!/^\d+\.\d+\.\d+$/.test(version)) throw new Error(`${version} is no version, such as 1.2.0.`);
if (releases().includes(version)) {
  throw new Error(`${version} has its baseline, which must not change. Name another with --as.`);
}

function writeStoredData(folder: string, { rows, exchanges }) {
  mkdirSync(folder);
  writeLines(join(folder, "database.jsonl"), rows);
  writeLines(
    join(folder, "answers.jsonl"),
    exchanges.map((exchange) => JSON.stringify(exchange)),
  );
}

const surface = await surfaceOf(checkout);
const { bookstore, library } = await recordStoredData({
  ...(await importFrom(checkout, "src/exports/testing.ts")),
  ...(await importFrom(checkout, "src/exports/engine.ts")),
});

writeStoredData(baselineFile(version), bookstore);
writeStoredData(baselineFile(version, OWN_API), library);
cpSync(LIBRARY_PROTOS, baselineFile(version, OWN_API), { recursive: true });
writeLines(baselineFile(version, "surface.txt"), surface);
const image = baselineFile(version, "protos.binpb");
const { status, output } = buf(checkout, "build", "proto", "--exclude-source-info", "-o", image);
if (status !== 0) throw new Error(output);
