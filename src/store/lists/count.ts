/** How many rows a List would find. */

import type { Condition } from "../../aep/filter/tree.js";
import { countedChildren } from "../../model/resources.js";
import type { View } from "../rows/view.js";
import { fewVisibleParents } from "./across.js";
import { isAcross, type ListScope, sourceOf } from "./list-source.js";
import { filterStages, scopeOf } from "./pipeline.js";

/** A parent counts its live children, of all kinds together. */
export function countWithoutQuery({ collection, anchor, reach }: ListScope): number | undefined {
  const [only, other] = anchor ? countedChildren(anchor.resource) : [];
  const hasRoots = typeof reach !== "string" && reach.resource === only;
  return only?.live === collection && !other && !hasRoots
    ? (anchor?.row._children ?? 0)
    : undefined;
}

export async function countListed(
  view: View,
  scope: ListScope,
  filter: Condition | undefined,
): Promise<number> {
  const spans = isAcross(scope);
  const only = spans && (await fewVisibleParents(view, scope, Number.POSITIVE_INFINITY));
  const source = { ...(await sourceOf(view, scope, filter)), ...(only && { parents: { only } }) };
  // Without the parents, only a join shows which rows are under a deleted one.
  const joins = spans && !only ? (source.joins ?? []) : [];
  const filtering = filterStages(joins.length > 0 ? { ...source, joins: [] } : source, {
    filter,
    orderBy: [],
  });
  const pipeline = [{ $match: scopeOf(source) }, ...joins, ...filtering, { $count: "count" }];
  const [result] = await view.rows.aggregate<{ count: number }>(source.table, pipeline);
  return result?.count ?? 0;
}
