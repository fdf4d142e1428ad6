/** Makes the tables and their indexes. Safe to run on several instances at once. */

import { setTimeout as sleep } from "node:timers/promises";
import { type IndexDescription, MongoServerError } from "mongodb";
import type { Resource } from "../../model/resources.js";
import type { Database } from "../connection/database.js";
import { indexesOf, type TableIndexes } from "./indexes.js";
import { type Warn, withNotices } from "./patience.js";

const NAMESPACE_EXISTS = 48;
/** The indexes of a table this small are built in a moment. */
const FEW_ROWS = 10_000;
const MOMENT_MS = 5000;
const RETRY_MS = 10_000;

interface Build {
  table: string;
  indexes: IndexDescription[];
}

/** Resolves once every table has the indexes that no call can do without. */
export async function createTables(
  database: Database,
  resources: readonly Resource[],
  warn: Warn,
): Promise<void> {
  const tables = indexesOf(resources);
  const pending = new Set(tables.keys());
  const creating = [...tables].map(([table, indexes]) =>
    createTable(database, table, indexes).finally(() => pending.delete(table)),
  );
  const what = () => `build the indexes of ${[...pending].join(", ")}`;
  const left = (await withNotices(database, warn, what, Promise.all(creating))).flat();
  const large = left.filter(({ rows }) => rows > FEW_ROWS);
  const small = left.filter(({ rows }) => rows <= FEW_ROWS);
  await Promise.all(small.map((one) => buildWithinAMoment(database, one, warn)));
  void buildMeanwhile(database, large, warn);
}

/** Tables are made up front: a sharded transaction cannot make one. Returns what is left to do. */
async function createTable(
  database: Database,
  table: string,
  { required, optional }: TableIndexes,
): Promise<(Build & { rows: number })[]> {
  const rows = optional.length > 0 ? await database.table(table).estimatedDocumentCount() : 0;
  const indexes = rows === 0 ? [...required, ...optional] : required;
  try {
    if (indexes.length > 0) await build(database, { table, indexes });
    else await database.db.createCollection(table);
  } catch (error) {
    if (!(error instanceof MongoServerError && error.code === NAMESPACE_EXISTS)) throw error;
  }
  return rows === 0 ? [] : [{ table, indexes: optional, rows }];
}

async function build(database: Database, { table, indexes }: Build): Promise<void> {
  // By default a build waits for every voting member, even one that is down.
  await database.table(table).createIndexes(indexes, { commitQuorum: "majority" });
  database.builtIndexes.add(table, indexes);
}

/** An open transaction can hold up even a small build, as can a like one that waits for all. */
async function buildWithinAMoment(database: Database, small: Build, warn: Warn): Promise<void> {
  const late = sleep(MOMENT_MS, "late", { ref: false });
  if ((await Promise.race([build(database, small), late])) !== "late") return;
  warn(`The indexes of ${small.table} are held up, and the start goes on without them`);
  void buildMeanwhile(database, [small], warn);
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
