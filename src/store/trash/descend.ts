/** Goes down the trees: finds the rows that have, or once had, children. */

import type { Document } from "mongodb";
import type { Resource } from "../../model/resources.js";
import { HAS_HAD_CHILDREN, type Stub, tableOf } from "../rows/layout.js";
import type { View } from "../rows/view.js";

/** More `uid`s than this are not put into a query. */
export const MAX_PARENTS = 10_000;

/** A query on the rows of a resource, given the field that holds their key. */
export type KeyQuery = (keyField: "_id" | "_key") => Document;

export const childrenOf = (uids: readonly string[]): Document => ({ _parent: { $in: uids } });

/** The `uid`s of the live and deleted parents that a query finds; undefined if too many. */
export async function parentsAmong(
  { rows }: View,
  { live, deleted }: Resource,
  query: KeyQuery,
): Promise<string[] | undefined> {
  const find = (table: string, filter: Document) =>
    rows.aggregate<Stub>(table, [
      { $match: { ...filter, ...HAS_HAD_CHILDREN } },
      { $limit: MAX_PARENTS + 1 },
      { $project: { _id: 0, uid: 1 } },
    ]);
  const found = await find(tableOf(live), query("_id"));
  if (deleted) found.push(...(await find(tableOf(deleted), query("_key"))));
  return found.length > MAX_PARENTS ? undefined : found.map(({ uid }) => uid);
}

/** How many deletions that can still be restored are below these rows, at any depth. */
export async function countEntriesUnder(
  view: View,
  { children }: Resource,
  uids: readonly string[],
): Promise<number> {
  if (uids.length === 0) return 0;
  const under = childrenOf(uids);
  const restorable = { ...under, expire_time: { $gt: view.now } };
  let total = 0;
  for (const child of children) {
    total += await countBelow(view, child, tableOf(child.live), under);
    if (!child.deleted) continue;
    total += await countRows(view, tableOf(child.deleted), restorable);
    total += await countBelow(view, child, tableOf(child.deleted), restorable);
  }
  return total;
}

async function countBelow(
  view: View,
  resource: Resource,
  table: string,
  query: Document,
): Promise<number> {
  if (resource.children.length === 0) return 0;
  const pipeline = [
    { $match: { ...query, ...HAS_HAD_CHILDREN } },
    { $project: { _id: 0, uid: 1 } },
  ];
  let total = 0;
  const uids: string[] = [];
  for await (const { uid } of view.rows.cursor<Stub>(table, pipeline)) {
    uids.push(uid);
    if (uids.length === MAX_PARENTS) {
      total += await countEntriesUnder(view, resource, uids.splice(0));
    }
  }
  return total + (await countEntriesUnder(view, resource, uids));
}

export async function countRows(
  { rows }: View,
  table: string,
  query: Document,
  hint?: Document,
): Promise<number> {
  const pipeline = [{ $match: query }, { $count: "count" }];
  const [result] = await rows.aggregate<{ count: number }>(table, pipeline, hint);
  return result?.count ?? 0;
}
