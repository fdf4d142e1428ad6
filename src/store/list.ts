/** Lists of resources, and the scan of the trash behind a bulk undelete. */

import type { Message } from "../aep/fields.js";
import type { Condition } from "../aep/filter/tree.js";
import type { Address } from "../model/resources.js";
import type { DeletedRow, LiveRow, RevisionRow, Row } from "./layout.js";
import { type ListScope, parentIdsOf, parentVersionOf, sourceOf } from "./list-source.js";
import { aggregate, type PageRequest, pipelineOf, readPage, type Source } from "./page.js";
import { resolvePaths } from "./path-filters.js";
import { presentDeleted, presentLive, presentRevision } from "./present.js";
import type { View } from "./view.js";

export interface Page {
  messages: Message[];
  hasMore: boolean;
  /** Where to resume so that the next page starts after this message. */
  positionOf(index: number): Uint8Array;
}

async function filterableSource(
  view: View,
  scope: ListScope,
  filter: Condition | undefined,
): Promise<Source> {
  const source = sourceOf(scope, view.now);
  const equals = await resolvePaths(view, scope.collection, filter);
  return { ...source, columns: { ...source.columns, equals } };
}

const addressOf = (scope: ListScope, row: Row & { _name: string }): Address => ({
  resource: scope.collection.resource,
  ids: [...parentIdsOf(scope, row), row._name],
});

export async function listPage(view: View, scope: ListScope, request: PageRequest): Promise<Page> {
  const source = await filterableSource(view, scope, request.filter);
  const { role, resource } = scope.collection;
  if (role === "deleted") {
    const { rows, ...page } = await readPage<DeletedRow>(view.rows, source, request);
    return { ...page, messages: await presentDeletions(view, scope, rows) };
  }
  if (role === "live") {
    const { rows, ...page } = await readPage<LiveRow>(view.rows, source, request);
    return { ...page, messages: rows.map((row) => presentLive(addressOf(scope, row), row)) };
  }
  const { rows, ...page } = await readPage<RevisionRow>(view.rows, source, request);
  const messages = rows.map((row) => {
    const isLatest = row._version === parentVersionOf(scope, row);
    return presentRevision({ resource, ids: parentIdsOf(scope, row) }, row, isLatest);
  });
  return { ...page, messages };
}

async function presentDeletions(
  view: View,
  scope: ListScope,
  rows: DeletedRow[],
): Promise<Message[]> {
  const { collection } = scope;
  await view.trash.prefetch(
    collection.resource,
    rows.map((row) => row._key),
  );
  const messages: Message[] = [];
  for (const row of rows) {
    const [newest] = await view.trash.newest(collection.resource, row._key, 1);
    messages.push(presentDeleted(collection, addressOf(scope, row), row, newest?._id === row._id));
  }
  return messages;
}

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
  const source = await filterableSource(view, scope, filter);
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

/** Looks at up to `limit` deletions, and returns one match for each ID among them. */
export async function scanTrash(
  view: View,
  scope: ListScope,
  scan: TrashScan,
  limit: number,
): Promise<{ matches: TrashMatch[]; hasMore: boolean }> {
  const { table, stages } = await scanStages(view, scope, scan);
  const ownFields = scope.collection.resource.ownFields.map((field) => field.name);
  const pipeline = [...stages, { $limit: limit }, { $unset: ["etag", ...ownFields] }];
  const rows = await aggregate<DeletedRow>(view.rows, table, pipeline).toArray();
  const matches = rows
    .filter((row, index) => row._key !== rows[index - 1]?._key)
    .map((row) => ({ address: addressOf(scope, row), key: row._key, deletion: row._id }));
  return { matches, hasMore: rows.length === limit };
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
