/** One page of the whole trash: each table is walked newest first, and the walks are merged. */

import { BSON } from "mongodb";
import { MAX_RESPONSE_BYTES } from "../../aep/limits.js";
import type { Resource } from "../../model/resources.js";
import { keysAt, type Page, type Paging, positionAt } from "../lists/page.js";
import { type DeletedRow, type LiveRow, tableOf, trashTableOf } from "../rows/layout.js";
import type { View } from "../rows/view.js";
import { keysInUse, type TrashEntry } from "./entry.js";
import type { Selection } from "./selection.js";
import { LARGEST_BATCH, NEWEST_FIRST, walkEntries } from "./walk.js";

export interface WholeEntry extends TrashEntry {
  row: DeletedRow;
  isIdInUse: boolean;
}

const newestFirst = ({ row: a }: TrashEntry, { row: b }: TrashEntry): number =>
  b.delete_time.getTime() - a.delete_time.getTime() || (a._id < b._id ? 1 : -1);

export async function trashPage(
  selection: Selection,
  resources: readonly Resource[],
  { after, skip, size }: Paging,
): Promise<Page<WholeEntry>> {
  const walk = {
    order: NEWEST_FIRST,
    after: keysAt(after),
    size: Math.min(skip + size + 1, LARGEST_BATCH),
  };
  const walks = resources.map((resource) => walkEntries(selection, resource, walk));
  const entries: TrashEntry[] = [];
  let skipped = 0;
  for await (const entry of merge(walks)) {
    if (skipped < skip) skipped++;
    else entries.push(entry);
    if (entries.length > size) break;
  }
  const rows = await loadWhole(selection.view, entries.slice(0, size));
  return {
    rows,
    hasMore: rows.length < entries.length,
    positionOf: (index) => positionAt(NEWEST_FIRST, rows[index]?.row),
  };
}

async function* merge(walks: AsyncGenerator<TrashEntry, undefined>[]): AsyncGenerator<TrashEntry> {
  const heads: { entry: TrashEntry; walk: (typeof walks)[number] }[] = [];
  async function advance(walk: (typeof walks)[number]): Promise<void> {
    const { value: entry } = await walk.next();
    if (entry) heads.push({ entry, walk });
  }
  for (const walk of walks) await advance(walk);
  for (;;) {
    const head = heads.sort((a, b) => newestFirst(a.entry, b.entry)).shift();
    if (!head) return;
    yield head.entry;
    await advance(head.walk);
  }
}

/** A row may have 1 MiB, so only this many are read before their weight is looked at. */
const ROWS_AT_ONCE = 64;

/** The leading entries that a response could hold, with their fields. */
export async function loadWhole(view: View, entries: TrashEntry[]): Promise<WholeEntry[]> {
  const whole: WholeEntry[] = [];
  let bytes = 0;
  while (whole.length < entries.length && bytes <= 2 * MAX_RESPONSE_BYTES) {
    const next = entries.slice(whole.length, whole.length + ROWS_AT_ONCE);
    const inUse = new Map<Resource, Set<string>>();
    for (const resource of new Set(next.map((entry) => entry.resource))) {
      const stubs = next.filter((entry) => entry.resource === resource).map(({ row }) => row);
      const ids = stubs.map(({ _id }) => _id);
      const keys = stubs.map(({ _key }) => _key);
      await view.rows.load(trashTableOf(resource), ids);
      inUse.set(resource, await keysInUse(view, resource, keys));
    }
    for (const entry of next) {
      const row = view.rows.peek<DeletedRow>(trashTableOf(entry.resource), entry.row._id);
      if (!row) throw new Error(`The snapshot lost the deletion ${entry.row._id}`);
      bytes += BSON.calculateObjectSize(row);
      whole.push({ ...entry, row, isIdInUse: inUse.get(entry.resource)?.has(row._key) === true });
    }
  }
  return whole;
}

/** The live resource that has the ID of a deletion. */
export const liveRowAt = (
  { rows }: View,
  { resource, row }: TrashEntry,
): Promise<LiveRow | undefined> => rows.get<LiveRow>(tableOf(resource.live), row._key);
