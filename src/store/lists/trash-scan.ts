/** Walks the deletions that match a filter, for a bulk undelete. */

import type { Condition } from "../../aep/filter/tree.js";
import { takeWithin } from "../../aep/limits.js";
import type { Address } from "../../model/resources.js";
import type { DeletedRow } from "../rows/layout.js";
import type { View } from "../rows/view.js";
import { addressOf, type ListScope, sourceOf } from "./list-source.js";
import { aggregate, pipelineOf, type Source } from "./page.js";

export interface TrashScan {
  filter: Condition | undefined;
  /** Later deletions are left alone, so that the work has an end. */
  deletedBy: Date;
  /** The `key` of the last match that was dealt with. */
  after?: string | undefined;
}

export interface TrashMatch {
  address: Address;
  key: string;
  /** The `_id` of the newest deletion of this key that matches. */
  deletion: string;
}

/** In the order of the keys, and for each key newest first. */
async function scanStages(view: View, scope: ListScope, { filter, deletedBy, after }: TrashScan) {
  const source = await sourceOf(view, scope, filter);
  const remaining = {
    $expr: { $not: [{ $gt: ["$delete_time", deletedBy] }] },
    _key: { $gt: after ?? "" },
  };
  const scan: Source = {
    ...source,
    scope: { $and: [source.scope, remaining] },
    defaultOrder: [
      { name: "_key", descending: false },
      { name: "_id", descending: true },
    ],
  };
  return { table: source.table, stages: pipelineOf(scan, { filter, orderBy: [] }) };
}

export interface TrashChunk {
  /** One for each ID. */
  matches: TrashMatch[];
  hasMore: boolean;
}

const CHUNK_ROWS = 100;
const CHUNK_BYTES = 2 * 1024 * 1024;

/** The next matches, no more than one write can restore without holding up its batch. */
export async function scanTrash(
  view: View,
  scope: ListScope,
  scan: TrashScan,
): Promise<TrashChunk> {
  const { table, stages } = await scanStages(view, scope, scan);
  const ownFields = scope.collection.resource.ownFields.map((field) => field.name);
  const weighing = [
    { $set: { _bytes: { $bsonSize: "$$ROOT" } } },
    { $unset: ["etag", ...ownFields] },
  ];
  const pipeline = [...stages, { $limit: CHUNK_ROWS }, ...weighing];
  const found = await aggregate<DeletedRow>(view.rows, table, pipeline).toArray();
  const rows = takeWithin(CHUNK_BYTES, found, (row) => Number(row._bytes));
  const matches = rows
    .filter((row, index) => row._key !== rows[index - 1]?._key)
    .map((row) => ({ address: addressOf(scope, row), key: row._key, deletion: row._id }));
  return { matches, hasMore: found.length === CHUNK_ROWS || rows.length < found.length };
}

export async function countTrashMatches(
  view: View,
  scope: ListScope,
  scan: TrashScan,
): Promise<number> {
  const { table, stages } = await scanStages(view, scope, scan);
  const pipeline = [...stages, { $group: { _id: "$_key" } }, { $count: "count" }];
  const [result] = await aggregate<{ count: number }>(view.rows, table, pipeline).toArray();
  return result?.count ?? 0;
}
