/** Prepares a database: its format version, its tables and their indexes. */

import { randomBytes } from "node:crypto";
import type { IndexDescription } from "mongodb";
import type { Resource } from "../../model/resources.js";
import type { Database } from "../connection/database.js";
import {
  BY_KEY,
  FORMAT_VERSION,
  IDEMPOTENCY_KEYS,
  JOBS,
  OPERATIONS,
  type Row,
  SETTINGS,
  tableOf,
} from "../rows/layout.js";

const EXPIRY: IndexDescription = { key: { expire_time: 1 }, expireAfterSeconds: 0 };
const NAMESPACE_EXISTS = 48;

/** No index but `_id` is unique, so every table can be sharded on `_id`. */
export function indexesOf(resources: readonly Resource[]): Map<string, IndexDescription[]> {
  const tables = new Map<string, IndexDescription[]>([
    [JOBS, [{ key: { kind: 1, due_time: 1 } }]],
    [OPERATIONS, [EXPIRY, { key: { owner: 1, create_time: 1, _id: 1 } }]],
    [IDEMPOTENCY_KEYS, [EXPIRY]],
  ]);
  for (const { live, deleted, revisions, parent, children } of resources) {
    // A list across parents sorts by `_name`, and joins each row to its parent by `uid`.
    const liveIndexes: IndexDescription[] = [];
    if (parent) liveIndexes.push({ key: { _name: 1, _id: 1 } });
    if (children.length > 0 || revisions) liveIndexes.push({ key: { uid: 1 } });
    tables.set(tableOf(live), liveIndexes);
    if (revisions) tables.set(tableOf(revisions), [{ key: { create_time: 1, _id: 1 } }]);
    if (!deleted) continue;
    const trashIndexes = [EXPIRY, { key: BY_KEY }, { key: { delete_time: 1, _id: 1 } }];
    if (parent) trashIndexes.push({ key: { _parent: 1, delete_time: 1, _id: 1 } });
    tables.set(tableOf(deleted), trashIndexes);
  }
  return tables;
}

export interface SettingsRow extends Row {
  format_version: number;
  /** Shared through the database, so that every instance honours every other's page tokens. */
  page_token_secret: Uint8Array;
}

export function checkFormat({ format_version: found }: SettingsRow): void {
  if (found <= FORMAT_VERSION) return;
  throw new Error(
    `The database has storage format ${found}, and this release reads up to ${FORMAT_VERSION}; ` +
      "run a newer release.",
  );
}

/** Safe to run on several instances at once. */
export async function prepare(
  database: Database,
  resources: readonly Resource[],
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
  await Promise.all(
    [...indexesOf(resources)].map(([table, indexes]) => createTable(database, table, indexes)),
  );
  return settings;
}

/** Tables are made up front: a sharded transaction cannot make one. */
async function createTable(
  database: Database,
  table: string,
  indexes: IndexDescription[],
): Promise<void> {
  try {
    if (indexes.length > 0) await database.table(table).createIndexes(indexes);
    else await database.db.createCollection(table);
  } catch (error) {
    if (!(error instanceof Error && "code" in error && error.code === NAMESPACE_EXISTS))
      throw error;
  }
}
