/** Sends a transaction's changes: a few commands for each table, however many rows. */

import { type Document, ObjectId } from "mongodb";
import { millisecondsLeft } from "../connection/budget.js";
import { GUARDS, type Row } from "./layout.js";
import { errorFor } from "./refusal.js";
import type { Entry, RowCache } from "./row-cache.js";

const STATEMENTS = { insert: "documents", update: "updates", delete: "deletes" } as const;

export async function flush(rows: RowCache): Promise<void> {
  // The operations of one transaction must run one after another.
  for (const table of rows.tables.keys()) {
    const sweeps = rows.sweeps.filter((sweep) => sweep.table === table).map((one) => one.filter);
    await flushTable(rows, table, unsent(rows, table), sweeps);
  }
}

/**
 * Lets a query see the changes of a live table so far. They can still be taken back: the last flush
 * sends whatever differs from what was sent here.
 */
export async function flushAhead(rows: RowCache, table: string): Promise<void> {
  const changed = [...unsent(rows, table)].filter(([, { stored, current }]) => stored !== current);
  const sent = rows.sent.get(table) ?? new Map<string, Row | undefined>();
  for (const [id, { current }] of changed) sent.set(id, current);
  rows.sent.set(table, sent);
  await flushTable(rows, table, changed, []);
}

type Entries = Iterable<[string, Entry]>;

function unsent({ tables, sent }: RowCache, table: string): Entries {
  const entries = tables.get(table) ?? [];
  const ahead = sent.get(table);
  if (!ahead) return entries;
  return [...entries].map(([id, entry]) => [
    id,
    ahead.has(id) ? { ...entry, stored: ahead.get(id) } : entry,
  ]);
}

async function flushTable(rows: RowCache, table: string, entries: Entries, sweeps: Document[]) {
  // A guard has nothing to read, and is made by its first claim.
  const { inserts, updates, deletes, fillers } = plan(entries, table === GUARDS);
  // Rows leave first, or one that moves would meet itself in an operator's unique index. Only
  // revisions are swept, and they never move, so theirs share the sweep's command.
  const [first, last] = sweeps.length > 0 ? [[], [...deletes, ...fillers]] : [deletes, fillers];
  await send(rows, "delete", table, removalsOf(first));
  await send(rows, "update", table, updates);
  await send(rows, "insert", table, inserts);
  await send(rows, "delete", table, removalsOf(last, sweeps));
}

function removalsOf(ids: string[], filters: Document[] = []): Document[] {
  const all = ids.length > 0 ? [...filters, { _id: { $in: ids } }] : filters;
  return all.map((q) => ({ q, limit: 0 }));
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
  if (!writeErrors) return;
  const [failed] = writeErrors;
  const isFiller = Object.keys(statements[failed.index] ?? {}).join() === "_id";
  throw errorFor(failed, table, isFiller);
}

function plan(entries: Entries, upsert: boolean) {
  // MongoDB skips an update that changes nothing, and it would then conflict with nobody.
  const claim = new ObjectId();
  const inserts: Row[] = [];
  const updates: Document[] = [];
  const deletes: string[] = [];
  const fillers: string[] = [];
  const onlyClaimed: string[] = [];
  for (const [_id, { stored, current, claimed }] of entries) {
    if (stored === current && !claimed) continue;
    if (stored && stored === current && !upsert) {
      onlyClaimed.push(_id);
    } else if (stored && current) {
      updates.push({ q: { _id }, u: difference(stored, current, claim), upsert });
    } else if (current) {
      inserts.push(current);
    } else if (stored) {
      deletes.push(_id);
    } else {
      // The only way to claim a key that stays empty is to fill it and empty it again.
      inserts.push({ _id });
      fillers.push(_id);
    }
  }
  // One statement for them all spares MongoDB a plan for each.
  if (onlyClaimed.length > 0) {
    updates.push({ q: { _id: { $in: onlyClaimed } }, u: { $set: { _claim: claim } }, multi: true });
  }
  return { inserts, updates, deletes, fillers };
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
