/** How much of the database a caller can reach. */

import { lineageOf, type TreeNode } from "./ancestors.js";
import type { LivePlace } from "./view.js";

/** A tenant reaches what is under its root, by that row's `uid`, and nothing while it has none. */
export type Reach = "everything" | "nothing" | LivePlace;

export function isInReach(reach: Reach, { parent }: TreeNode): boolean {
  if (typeof reach === "string") return reach === "everything";
  return lineageOf(parent).some(({ row }) => row.uid === reach.row.uid);
}
