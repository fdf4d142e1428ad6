/** A deletion of any resource, as the Trash service names and shows it. */

import type { Document } from "mongodb";
import { pathOf, type Resource } from "../../model/resources.js";
import { isDeleted, lineageOf, type TreeNode } from "../rows/ancestors.js";
import { uniqueValueOf } from "../rows/holders.js";
import { type DeletedStub, JOBS, tableOf, trashTableOf } from "../rows/layout.js";
import type { Need, View } from "../rows/view.js";

export type TrashEntry = TreeNode<DeletedStub>;

/** The time of the deletion, which an index finds; its `deletion_id`; and the end of its `uid`. */
const ENTRY_PATH = /^trash\/([0-9a-z]{9})([0-9a-z]{16})([0-9a-f]{12})$/;

export function entryPathOf({ row }: TrashEntry): string {
  const time = row.delete_time.getTime().toString(36).padStart(9, "0");
  return `trash/${time}${row.deletion_id}${row.uid.slice(-12)}`;
}

/** Undefined if no entry could have this path. */
export function queryForEntry(path: string): Document | undefined {
  const [, time, deletion_id, uidEnd] = ENTRY_PATH.exec(path) ?? [];
  if (!time) return undefined;
  const delete_time = new Date(Number.parseInt(time, 36));
  return { delete_time, deletion_id, uid: { $regex: `${uidEnd}$` } };
}

/** To the restore `asBefore`, an ancestor that it has renamed keeps the ID that it matched by. */
export function originalPathOf(node: TreeNode, asBefore?: string): string {
  const ids = lineageOf(node).map(({ row: { _name, _renamed } }) =>
    _renamed && _renamed.by === asBefore ? _renamed.from : _name,
  );
  return pathOf({ resource: node.resource, ids });
}

/** From the top down. */
export const deletedAncestorsOf = ({ parent }: TreeNode): TrashEntry[] =>
  lineageOf(parent).filter(isDeleted);

/** The key that the node has among the live rows, or would have. */
export const liveKeyOf = (node: TreeNode): string =>
  isDeleted(node) ? node.row._key : node.row._id;

export const deletionNeed = ({ resource, row }: TrashEntry): Need => ({
  table: trashTableOf(resource),
  id: row._id,
});

/** The unique values of a deletion that has been loaded. */
export function uniqueNeeds({ rows }: View, { resource, row }: TrashEntry): Need[] {
  return resource.uniqueFields.flatMap((field) => {
    const value = rows.peek(trashTableOf(resource), row._id)?.[field.column];
    return value ? { unique: uniqueValueOf(resource, row._parent, field, value) } : [];
  });
}

export const eraseJobNeed = ({ row }: TrashEntry): Need => ({ table: JOBS, id: row.uid });

/** Those of the keys that a live resource has. */
export async function keysInUse(
  { rows }: View,
  { live }: Resource,
  keys: readonly string[],
): Promise<Set<string>> {
  if (keys.length === 0) return new Set();
  const found = await rows.find(tableOf(live), { _id: { $in: keys } }, { projection: { _id: 1 } });
  return new Set(found.map(({ _id }) => _id));
}
