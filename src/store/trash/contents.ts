/** What went to the trash with a deletion: the live rows under it, one level at a time. */

import { BSON } from "mongodb";
import { matchPath } from "../../aep/paths.js";
import type { Resource } from "../../model/resources.js";
import { type Page, type Paging, readRows } from "../lists/page.js";
import { addressOf, type TreeNode } from "../rows/ancestors.js";
import { keyOf, keysUnder, type LiveRow, tableOf } from "../rows/layout.js";
import type { View } from "../rows/view.js";
import { countRows } from "./descend.js";

/** The node at `path`: `top` itself or a live descendant. */
export async function findBelow(
  view: View,
  top: TreeNode,
  path: string,
): Promise<TreeNode | undefined> {
  const own = addressOf(top).ids;
  const leadingPart = (resource: Resource): string[] | undefined => {
    const { segments } = resource.live;
    return matchPath(segments, path.split("/", 2 * segments.length).join("/"));
  };
  if (leadingPart(top.resource)?.join() !== own.join()) return undefined;
  if (matchPath(top.resource.live.segments, path)) return top;
  for (const resource of top.resource.children) {
    const id = leadingPart(resource)?.at(-1);
    const row =
      id && (await view.rows.get<LiveRow>(tableOf(resource.live), keyOf(top.row.uid, id)));
    if (row) return findBelow(view, { resource, row, parent: top }, path);
  }
  return undefined;
}

/** By type, and then by ID. */
export async function contentsPage(
  view: View,
  parent: TreeNode,
  { after, skip, size }: Paging,
): Promise<Page<TreeNode<LiveRow>>> {
  const { children } = parent.resource;
  const position = after && BSON.deserialize(after);
  const start = position ? children.findIndex(({ singular }) => singular === position.type) : 0;
  const rows: TreeNode<LiveRow>[] = [];
  let hasMore = false;
  let toSkip = skip;
  for (const resource of children.slice(Math.max(0, start))) {
    const table = tableOf(resource.live);
    const lastKey = resource.singular === position?.type ? position.id : "";
    const keys = { _id: keysUnder(parent.row.uid, lastKey) };
    const pipeline = [{ $match: keys }, { $sort: { _id: 1 } }];
    const found = await readRows<LiveRow>(
      view.rows,
      { table, pipeline },
      { skip: toSkip, size: size - rows.length },
    );
    rows.push(...found.rows.map((row) => ({ resource, row, parent })));
    hasMore = found.hasMore;
    if (hasMore) break;
    // Only a type that was passed over whole leaves any skipping to the next.
    if (toSkip > 0 && found.rows.length === 0) toSkip -= await countRows(view, table, keys);
    else toSkip = 0;
  }
  const positionOf = (index: number) =>
    BSON.serialize({ type: rows[index]?.resource.singular, id: rows[index]?.row._id });
  return { rows, hasMore, positionOf };
}
