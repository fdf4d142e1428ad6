/** The matches of an undo, newest first by the order in which they were made. */

import { readRows } from "../lists/page.js";
import { CHANGES } from "../rows/layout.js";
import type { ChangeRow } from "./change-row.js";
import { BY_SUBJECT, below, isArrival } from "./change-row.js";
import type { Change, ChangeSelection } from "./selection.js";
import { withResources } from "./selection.js";

/** Up to this many matches may be found by another index, and sorted again for each chunk. */
const FEW_MATCHES = 10_000;
const MOST_MOVES = 5000;

/** The `_id`s of the oldest match and of the newest. */
export type Extent = { oldest: string; newest: string };

/** Undefined if no change before the moment matches. */
export async function countBefore(selection: ChangeSelection, moment: string) {
  const sums = { count: { $sum: 1 }, oldest: { $min: "$_id" }, newest: { $max: "$_id" } };
  // In this form it does not tempt the planner away from the filter's own index.
  const isEarlier = { $expr: { $not: [{ $gte: ["$_id", moment] }] } };
  const pipeline = [
    { $match: { ...selection.query, ...isEarlier } },
    { $group: { _id: null, ...sums } },
  ];
  const { view, hint } = selection;
  const [found] = await view.rows.aggregate<Extent & { count: number }>(CHANGES, pipeline, hint);
  return found;
}

export const within = (
  selection: ChangeSelection,
  { oldest, newest }: Extent,
): ChangeSelection => ({
  ...selection,
  query: { $and: [selection.query, { _id: { $gte: oldest, $lte: newest } }] },
});

export async function nextChunk(
  selection: ChangeSelection,
  { after, size, total }: { after: string | undefined; size: number; total: number },
): Promise<{ changes: Change[]; hasMore: boolean }> {
  const { view, query } = selection;
  const pipeline = [
    { $match: { ...query, ...(after && { _id: { $lt: after } }) } },
    { $sort: { _id: -1 } },
  ];
  const hint = (total <= FEW_MATCHES && selection.hint) || "_id_";
  const plan = { table: CHANGES, pipeline, hint };
  const { rows, hasMore } = await readRows<ChangeRow>(view.rows, plan, { skip: 0, size });
  return { changes: withResources(selection, rows), hasMore };
}

/** The matches after `id` that made, removed or moved one of these subjects. */
export async function placeChangesAfter(
  selection: ChangeSelection,
  id: string,
  subjects: string[],
) {
  const { view, query } = selection;
  const placing = { about: { $in: subjects }, _id: { $gt: id }, kind: { $ne: "UPDATE" } };
  // As a double negative, the filter's own subjects are kept out of the choice of an index.
  const pipeline = [{ $match: { ...placing, $nor: [{ $nor: [query] }] } }];
  return withResources(selection, await view.rows.aggregate(CHANGES, pipeline, BY_SUBJECT));
}

/** The matches that moved something under a resource which these changes made live. */
export async function movesInto(
  selection: ChangeSelection,
  changes: readonly Change[],
): Promise<Change[]> {
  const subjects = changes
    .filter(({ resource, row }) => isArrival(row) && resource.children.length > 0)
    .map(({ row }) => below(row.uid));
  if (subjects.length === 0) return [];
  const moving = { about: { $in: subjects }, _id: { $gt: changes.at(-1)?.row._id }, kind: "MOVE" };
  const pipeline = [
    { $match: { ...moving, $nor: [{ $nor: [selection.query] }] } },
    { $limit: MOST_MOVES },
  ];
  return withResources(
    selection,
    await selection.view.rows.aggregate(CHANGES, pipeline, BY_SUBJECT),
  );
}
