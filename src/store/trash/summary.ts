/** Counts the matches by type, by deleter and by time, in the cheapest way that is exact. */

import type { Document } from "mongodb";
import type { Resource } from "../../model/resources.js";
import { wideUnionOf } from "../lists/wide-union.js";
import { trashTableOf } from "../rows/layout.js";
import type { View } from "../rows/view.js";
import { type Candidates, goneAmong, indexFor, restorable, type Selection } from "./selection.js";
import { Tally } from "./tally.js";
import { LARGEST_BATCH, NEWEST_FIRST, OLDEST_FIRST, walkEntries } from "./walk.js";

/** Below this many rows, planning a count for each span costs more than grouping them. */
const MANY_ROWS = 5000;
const MAX_COUNTED_DELETERS = 100;

/** Undefined if nothing matches. */
export async function summarize(
  selection: Selection,
  resources: readonly Resource[],
): Promise<Tally | undefined> {
  const present: Resource[] = [];
  const times: number[] = [];
  for (const resource of resources) {
    for (const order of [NEWEST_FIRST, OLDEST_FIRST]) {
      const { value: entry } = await walkEntries(selection, resource, { order, size: 4 }).next();
      if (!entry) break;
      times.push(entry.row.delete_time.getTime());
      if (order === NEWEST_FIRST) present.push(resource);
    }
  }
  if (present.length === 0) return undefined;
  const tally = new Tally(Math.min(...times), Math.max(...times));
  for (const resource of present) await count(selection, resource, tally);
  return tally;
}

async function count(selection: Selection, resource: Resource, tally: Tally): Promise<void> {
  const { view } = selection;
  const candidates = await selection.candidatesOf(resource);
  if (!candidates?.exact) {
    const walk = { order: NEWEST_FIRST, size: LARGEST_BATCH };
    for await (const { row } of walkEntries(selection, resource, walk)) {
      tally.add(resource, row.deleter, row.delete_time.getTime(), 1);
    }
  } else if (await countByIndexes(view, resource, candidates, tally)) {
    const gone = { $and: [goneAmong(candidates, view.now), during(tally.start, tally.end)] };
    await countByGrouping(view, resource, gone, tally, -1);
  } else {
    await countByGrouping(
      view,
      resource,
      restorable(candidates, view.now),
      tally,
      1,
      indexFor(candidates),
    );
  }
}

const during = (start: number, end: number): Document => ({
  delete_time: { $gte: new Date(start), $lt: new Date(end) },
});

async function countByGrouping(
  { rows }: View,
  resource: Resource,
  query: Document,
  tally: Tally,
  sign: 1 | -1,
  hint?: Document,
): Promise<void> {
  const span = tally.numberOf("delete_time");
  const pipeline = [
    { $match: query },
    { $group: { _id: { span, deleter: "$deleter" }, count: { $sum: 1 } } },
  ];
  for await (const { _id, count } of rows.cursor(trashTableOf(resource), pipeline, hint)) {
    tally.add(resource, _id.deleter, Number(_id.span) * tally.intervalMs, sign * count);
  }
}

/**
 * Counting the keys of an index is several times faster than grouping rows. This counts every
 * candidate in the tally's time, the gone ones too. Returns false where it would not pay.
 */
async function countByIndexes(
  { rows }: View,
  resource: Resource,
  { query }: Candidates,
  tally: Tally,
): Promise<boolean> {
  const table = trashTableOf(resource);
  const isLarge = (await rows.database.table(table).estimatedDocumentCount()) >= MANY_ROWS;
  if (!isLarge || !readsOnly(["delete_time", "deleter"], query)) return false;
  const deleters = await rows.aggregate<{ _id: string }>(table, [
    { $match: { deleter: { $gt: "" } } },
    { $group: { _id: "$deleter" } },
    { $limit: MAX_COUNTED_DELETERS + 1 },
  ]);
  if (deleters.length > MAX_COUNTED_DELETERS) return false;

  const counting = (narrower: Document, label: Document) => [
    { $match: { $and: [query, narrower] } },
    { $count: "count" },
    { $set: label },
  ];
  const counts = [
    ...tally.spanStarts().map((time) => counting(during(time, time + tally.intervalMs), { time })),
    ...deleters.map(({ _id: deleter }) =>
      counting({ deleter, ...during(tally.start, tally.end) }, { deleter: { $literal: deleter } }),
    ),
  ];
  const pipeline = wideUnionOf(table, counts);
  for (const { time, deleter, count } of await rows.aggregate(table, pipeline)) {
    // The index leaves out the deletions that have no deleter: they are the ones left over.
    if (deleter === undefined) tally.add(resource, "", Number(time), count);
    else tally.reassign("", deleter, count);
  }
  return true;
}

function readsOnly(fields: string[], query: Document): boolean {
  return Object.entries(query).every(([name, value]) =>
    name === "$and"
      ? value.every((term: Document) => readsOnly(fields, term))
      : fields.includes(name),
  );
}
