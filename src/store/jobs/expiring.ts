/** Counts the deletions that will soon expire. */

import type { Resource } from "../../model/resources.js";
import { trashTableOf } from "../rows/layout.js";
import type { Store } from "../store.js";
import { stepBudget } from "./runner.js";

export interface Expiring {
  resource: Resource;
  deletions: number;
  /** The live resources directly under them. */
  children: number;
}

export async function countExpiring(
  store: Store,
  resources: readonly Resource[],
  withinMs: number,
): Promise<Expiring[]> {
  const now = store.now();
  const soon = { expire_time: { $gt: now, $lte: new Date(now.getTime() + withinMs) } };
  const counts: Expiring[] = [];
  for (const resource of resources.filter(({ deleted }) => deleted)) {
    // Where there can be no children, the TTL index has the answer, and no row is read.
    const children = { $sum: resource.children.length > 0 ? "$_children" : 0 };
    const pipeline = [
      { $match: soon },
      { $group: { _id: null, deletions: { $sum: 1 }, children } },
    ];
    const [sums] = await store.scan(stepBudget(), ({ rows }) =>
      rows.aggregate(trashTableOf(resource), pipeline),
    );
    counts.push({ resource, deletions: sums?.deletions ?? 0, children: sums?.children ?? 0 });
  }
  return counts;
}
