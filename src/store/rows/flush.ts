/** Sends a transaction's changes: at most an update, an insert and a delete for each table. */

import { type Document, MongoServerError, ObjectId } from "mongodb";
import { millisecondsLeft } from "../connection/budget.js";
import type { Row } from "./layout.js";
import type { Entry, RowCache } from "./row-cache.js";

const STATEMENTS = { insert: "documents", update: "updates", delete: "deletes" } as const;

export async function flush(rows: RowCache): Promise<void> {
  // MongoDB skips an update that changes nothing, and it would then conflict with nobody.
  const claim = new ObjectId();
  // The operations of one transaction must run one after another.
  for (const [table, entries] of rows.tables) {
    const { inserts, updates, deletes } = plan(entries, claim);
    const filters = rows.sweeps.filter((sweep) => sweep.table === table).map((one) => one.filter);
    if (deletes.length > 0) filters.push({ _id: { $in: deletes } });
    const removals = filters.map((q) => ({ q, limit: 0 }));
    await send(rows, "update", table, updates);
    await send(rows, "insert", table, inserts);
    await send(rows, "delete", table, removals);
  }
}

async function send(
  rows: RowCache,
  verb: keyof typeof STATEMENTS,
  table: string,
  statements: Document[],
): Promise<void> {
  if (statements.length === 0) return;
  const maxTimeMS = millisecondsLeft(rows.budget);
  const { writeErrors } = await rows.command({
    [verb]: table,
    [STATEMENTS[verb]]: statements,
    maxTimeMS,
  });
  if (writeErrors) throw new MongoServerError(writeErrors[0]);
}

function plan(entries: ReadonlyMap<string, Entry>, claim: ObjectId) {
  const inserts: Row[] = [];
  const updates: Document[] = [];
  const deletes: string[] = [];
  for (const [_id, { stored, current, claimed }] of entries) {
    if (stored === current && !claimed) continue;
    if (stored && current) {
      updates.push({ q: { _id }, u: difference(stored, current, claim) });
    } else if (current) {
      inserts.push(current);
    } else {
      // The only way to claim a key that stays empty is to fill it and empty it again.
      if (!stored) inserts.push({ _id });
      deletes.push(_id);
    }
  }
  return { inserts, updates, deletes };
}

function difference(stored: Row, current: Row, claim: ObjectId): Document {
  const $set: Document = {};
  const $unset: Document = {};
  for (const name of Object.keys({ ...stored, ...current })) {
    if (Object.is(current[name], stored[name]) || name === "_claim") continue;
    if (current[name] === undefined) $unset[name] = true;
    else $set[name] = current[name];
  }
  return { $set: { ...$set, _claim: claim }, $unset };
}
