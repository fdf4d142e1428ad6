/** Walks the matching deletions of one resource in the order of an index, a batch at a time. */

import type { Document } from "mongodb";
import type { Resource } from "../../model/resources.js";
import { laterThan, orderOf, type SortKey, sortStage, underAny } from "../lists/pipeline.js";
import { BY_KEY, DELETED_STUB, type DeletedStub, trashTableOf } from "../rows/layout.js";
import { countRows } from "./descend.js";
import type { TrashEntry } from "./entry.js";
import { goneAmong, indexFor, restorable, type Selection } from "./selection.js";

export const NEWEST_FIRST = orderOf({ delete_time: -1, _id: -1 });
export const OLDEST_FIRST = orderOf({ delete_time: 1, _id: 1 });
/** The deletions of one ID are together, newest first. */
export const IN_KEY_ORDER = orderOf(BY_KEY);

export const LARGEST_BATCH = 4000;

interface Walk {
  order: SortKey[];
  /** Values for the first keys of the order. The walk starts after the rows that have them. */
  after?: unknown[] | undefined;
  /** How many candidates to look at. */
  size: number;
  within?: Document;
  hint?: Document | undefined;
}

export interface Batch {
  entries: TrashEntry[];
  /** The last candidate that was looked at, if there may be more. */
  last: DeletedStub | undefined;
}

export async function nextBatch(
  selection: Selection,
  resource: Resource,
  walk: Walk,
): Promise<Batch> {
  const { view, ancestors } = selection;
  const { order, after, size, within = {} } = walk;
  const candidates = await selection.candidatesOf(resource);
  if (!candidates) return { entries: [], last: undefined };
  const start = after ? laterThan(order.slice(0, after.length), after) : {};
  const { parents } = candidates;
  const ownKeys = parents && order === IN_KEY_ORDER ? underAny(parents, "_key") : undefined;
  const hint = ownKeys ? BY_KEY : (indexFor(candidates) ?? walk.hint);
  const pipeline = [
    { $match: { $and: [restorable(candidates, view.now), within, start, ownKeys ?? {}] } },
    sortStage(order),
    ...candidates.stages,
    { $limit: size },
    { $project: DELETED_STUB },
  ];
  const rows = await view.rows.aggregate<DeletedStub>(trashTableOf(resource), pipeline, hint);
  const entries = (await ancestors.attach<DeletedStub>(resource, rows)).filter(selection.matches);
  return { entries, last: rows.length === size ? rows.at(-1) : undefined };
}

/** Every match, in batches that grow from `walk.size`. */
export async function* walkEntries(
  selection: Selection,
  resource: Resource,
  walk: Walk,
): AsyncGenerator<TrashEntry, undefined> {
  let next = walk;
  for (;;) {
    const { entries, last } = await nextBatch(selection, resource, next);
    yield* entries;
    if (!last) return;
    const after = walk.order.map(({ name }) => last[name as keyof DeletedStub]);
    next = { ...walk, after, size: Math.min(4 * next.size, LARGEST_BATCH) };
  }
}

export async function countEntries(selection: Selection, resource: Resource): Promise<number> {
  const candidates = await selection.candidatesOf(resource);
  if (!candidates?.exact) return countWalking(selection, resource, () => true);
  const { view } = selection;
  const table = trashTableOf(resource);
  // The first count can come from an index alone, and the second is of few rows.
  const count = (query: Document) => countRows(view, table, query, indexFor(candidates));
  return (await count(candidates.query)) - (await count(goneAmong(candidates, view.now)));
}

/** How many IDs have a match. */
export const countKeys = (selection: Selection, resource: Resource): Promise<number> =>
  countWalking(selection, resource, (entry, before) => entry.row._key !== before?.row._key);

async function countWalking(
  selection: Selection,
  resource: Resource,
  counts: (entry: TrashEntry, before: TrashEntry | undefined) => boolean,
): Promise<number> {
  let count = 0;
  let before: TrashEntry | undefined;
  const walk = { order: IN_KEY_ORDER, size: LARGEST_BATCH };
  for await (const entry of walkEntries(selection, resource, walk)) {
    if (counts(entry, before)) count++;
    before = entry;
  }
  return count;
}

/** The `_id` of the newest match of each of these keys. */
export async function newestMatches(
  selection: Selection,
  resource: Resource,
  keys: readonly string[],
): Promise<Map<string, string>> {
  const newest = new Map<string, string>();
  if (keys.length === 0) return newest;
  const walk = {
    order: IN_KEY_ORDER,
    size: LARGEST_BATCH,
    within: { _key: { $in: keys } },
    hint: BY_KEY,
  };
  for await (const { row } of walkEntries(selection, resource, walk)) {
    if (!newest.has(row._key)) newest.set(row._key, row._id);
  }
  return newest;
}
