/** The next matches for a restore, an extension or an erasure: as many as one write can change. */

import { takeWithin } from "../../aep/limits.js";
import type { Resource } from "../../model/resources.js";
import { isDeleted, lineageOf, type TreeNode } from "../rows/ancestors.js";
import { BY_KEY, tableOf, trashTableOf } from "../rows/layout.js";
import type { View } from "../rows/view.js";
import type { TrashEntry } from "./entry.js";
import type { Selection } from "./selection.js";
import { type Batch, IN_KEY_ORDER, LARGEST_BATCH, nextBatch } from "./walk.js";

interface ChunkRequest {
  /** The key, and perhaps the `_id`, of the last deletion that was dealt with. */
  after: string[] | undefined;
  size: number;
  /** Ends the chunk sooner, if the rows that its write reads would be more than this. */
  maxBytes: number | undefined;
  /** About how many deletions match in all. */
  total: number;
}

/** Up to this many matches may be found by another index, and sorted again for each chunk. */
const FEW_MATCHES = 10_000;
/** A chunk ends here however few it has found, so that its progress is recorded. */
const MAX_BATCHES = 6;

export async function nextChunk(
  selection: Selection,
  resource: Resource,
  { after, size, maxBytes, total }: ChunkRequest,
): Promise<Batch> {
  const walk = { order: IN_KEY_ORDER, hint: total > FEW_MATCHES ? BY_KEY : undefined };
  let { entries, last } = await nextBatch(selection, resource, { ...walk, after, size });
  for (let batches = 1; last && entries.length < size && batches < MAX_BATCHES; batches++) {
    const further = { ...walk, after: [last._key, last._id], size: LARGEST_BATCH };
    const batch = await nextBatch(selection, resource, further);
    entries = [...entries, ...batch.entries];
    last = batch.last;
  }
  let kept = entries.slice(0, size);
  if (maxBytes) kept = takeWithin(maxBytes, kept, await scales(selection.view, kept));
  return { entries: kept, last: kept.length < entries.length ? kept.at(-1)?.row : last };
}

type Stored = [table: string, id: string];

const rowOf = (node: TreeNode): Stored => [
  isDeleted(node) ? trashTableOf(node.resource) : tableOf(node.resource.live),
  node.row._id,
];

/** A write may read an entry, its ancestors, and the live resource that is in its way. */
const rowsReadFor = (entry: TrashEntry): Stored[] => [
  ...lineageOf(entry).map(rowOf),
  [tableOf(entry.resource.live), entry.row._key],
];

/** Gives the bytes that each entry adds to those weighed before it. */
async function scales(
  { rows }: View,
  entries: TrashEntry[],
): Promise<(entry: TrashEntry) => number> {
  const stored = entries.flatMap(rowsReadFor);
  const sizes = new Map<string, number>();
  for (const table of new Set(stored.map(([table]) => table))) {
    const ids = new Set(stored.flatMap(([other, id]) => (other === table ? id : [])));
    const options = { projection: { bytes: { $bsonSize: "$$ROOT" } } };
    for (const { _id, bytes } of await rows.find(table, { _id: { $in: [...ids] } }, options)) {
      sizes.set(`${table} ${_id}`, Number(bytes));
    }
  }
  return (entry) => {
    let bytes = 0;
    for (const name of rowsReadFor(entry).map((row) => row.join(" "))) {
      bytes += sizes.get(name) ?? 0;
      sizes.delete(name);
    }
    return bytes;
  };
}
