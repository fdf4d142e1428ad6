/**
 * Leaves the deletions made after some moment out of a selection. The moment is one of MongoDB's
 * logical time, with which a `deletion_id` starts: unlike `delete_time`, that never goes back.
 */

import type { Document } from "mongodb";
import { momentOf } from "../rows/moments.js";
import type { Selection } from "./selection.js";

export async function asOf(selection: Selection, moment: string): Promise<Selection> {
  const now = await momentOf(selection.view);
  if (moment >= now) return selection;
  // An ID beyond the present came in a backup from a cluster whose time was ahead, and is old.
  return narrowed(
    selection,
    { deletion_id: { $not: { $gte: moment, $lt: now } } },
    ({ row }) => row.deletion_id < moment || row.deletion_id >= now,
  );
}

/** For the work that an older release began, which has only a time of day. */
export const deletedBy = (selection: Selection, time: Date): Selection =>
  narrowed(
    selection,
    // In this form it does not tempt the planner away from the index that gives the order.
    { $expr: { $not: [{ $gt: ["$delete_time", time] }] } },
    ({ row }) => row.delete_time <= time,
  );

/** `query` and `matches` must agree. */
function narrowed(selection: Selection, query: Document, matches: Selection["matches"]): Selection {
  return {
    ...selection,
    async candidatesOf(resource) {
      const candidates = await selection.candidatesOf(resource);
      return candidates && { ...candidates, query: { $and: [candidates.query, query] } };
    },
    matches: (entry) => matches(entry) && selection.matches(entry),
  };
}
