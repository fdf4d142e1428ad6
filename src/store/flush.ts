/** Sends a transaction's changes to MongoDB: at most an insert, an update and a delete per table. */

import { type AnyBulkWriteOperation, type Document, ObjectId } from "mongodb";
import { millisecondsLeft } from "./budget.js";
import type { Row } from "./layout.js";
import type { Entry, RowCache } from "./row-cache.js";

export async function flush(rows: RowCache): Promise<void> {
  const { database, session, budget } = rows;
  const options = () => ({ session, maxTimeMS: millisecondsLeft(budget) });
  // MongoDB skips an update that changes nothing, and it would then conflict with nobody.
  const claim = new ObjectId();
  // The operations of one transaction must run one after another.
  for (const [name, entries] of rows.tables) {
    const { inserts, updates, deletes } = plan(entries, claim);
    const table = database.table(name);
    if (updates.length > 0) await table.bulkWrite(updates, options());
    if (inserts.length > 0) await table.insertMany(inserts, options());
    if (deletes.length > 0) await table.deleteMany({ _id: { $in: deletes } }, options());
  }
  for (const table of new Set(rows.sweeps.map((sweep) => sweep.table))) {
    const $or = rows.sweeps.filter((sweep) => sweep.table === table).map(({ filter }) => filter);
    await database.table(table).deleteMany({ $or }, options());
  }
}

function plan(entries: ReadonlyMap<string, Entry>, claim: ObjectId) {
  const inserts: Row[] = [];
  const updates: AnyBulkWriteOperation<Row>[] = [];
  const deletes: string[] = [];
  for (const [_id, { stored, current, claimed }] of entries) {
    if (stored === current && !claimed) continue;
    if (stored && current) {
      updates.push({ updateOne: { filter: { _id }, update: difference(stored, current, claim) } });
    } else if (current) inserts.push(current);
    else {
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
