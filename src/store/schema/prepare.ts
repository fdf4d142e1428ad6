/** Prepares a database: its format version, its shape, its tables and their indexes. */

import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type IndexDescription, MongoServerError } from "mongodb";
import type { Resource } from "../../model/resources.js";
import type { Database } from "../connection/database.js";
import { FORMAT_VERSION, SETTINGS, type SettingsRow } from "../rows/layout.js";
import { checkFormat } from "./format.js";
import { indexesOf, type TableIndexes } from "./indexes.js";
import { recordShape } from "./shape-record.js";

const NAMESPACE_EXISTS = 48;
/** The indexes of a table this small are built in a moment. */
const FEW_ROWS = 10_000;
const RETRY_MS = 10_000;

type Warn = (message: string, error?: unknown) => void;

/** Safe to run on several instances at once. */
export async function prepare(
  database: Database,
  resources: readonly Resource[],
  warn: Warn,
): Promise<SettingsRow> {
  const settings = await database
    .table<SettingsRow>(SETTINGS)
    .findOneAndUpdate(
      { _id: "settings" },
      { $setOnInsert: { format_version: FORMAT_VERSION, page_token_secret: randomBytes(32) } },
      { upsert: true, returnDocument: "after" },
    );
  if (!settings) throw new Error("MongoDB did not return the settings that it stored.");
  checkFormat(settings);
  database.format = settings.format_version;
  const warning = await recordShape(database, resources, settings);
  if (warning) warn(warning);
  const tables = [...indexesOf(resources)];
  const left = await Promise.all(
    tables.map(([table, indexes]) => createTable(database, table, indexes)),
  );
  void buildMeanwhile(database, left.flat(), warn);
  return settings;
}

interface Build {
  table: string;
  indexes: IndexDescription[];
}

/** Tables are made up front: a sharded transaction cannot make one. Returns what is left to do. */
async function createTable(
  database: Database,
  table: string,
  { required, optional }: TableIndexes,
): Promise<Build[]> {
  const isSmall =
    optional.length === 0 || (await database.table(table).estimatedDocumentCount()) <= FEW_ROWS;
  const indexes = isSmall ? [...required, ...optional] : required;
  try {
    if (indexes.length > 0) await build(database, { table, indexes });
    else await database.db.createCollection(table);
  } catch (error) {
    if (!(error instanceof MongoServerError && error.code === NAMESPACE_EXISTS)) throw error;
  }
  return isSmall ? [] : [{ table, indexes: optional }];
}

async function build(database: Database, { table, indexes }: Build): Promise<void> {
  await database.table(table).createIndexes(indexes);
  database.builtIndexes.add(table, indexes);
}

/** One table at a time. MongoDB goes on with a build if this server stops, and joins two alike. */
async function buildMeanwhile(database: Database, builds: Build[], warn: Warn): Promise<void> {
  const { signal } = database.closing;
  for (let next = builds.shift(); next && !signal.aborted; next = builds.shift()) {
    try {
      await build(database, next);
    } catch (error) {
      if (signal.aborted) return;
      warn(`The indexes of ${next.table} could not be built, and will be tried again`, error);
      builds.push(next);
      await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
    }
  }
}
