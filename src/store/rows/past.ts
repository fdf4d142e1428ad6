/** A resource that comes with a past, as in an import: its identity, revisions and deletion. */

import type { Message } from "../../aep/fields.js";
import type { Resource } from "../../model/resources.js";
import type { TreeNode } from "./ancestors.js";
import type { LiveRow } from "./layout.js";
import { deletionKey, keyOf, tableOf, trashTableOf } from "./layout.js";
import type { LivePlace } from "./view.js";

/** One step down a tree: to a live resource, or to one deletion of it. */
export interface Step {
  resource: Resource;
  id: string;
  deletionId?: string | undefined;
}

/** What is absent is made as for a new resource. */
export interface Kept {
  uid?: string | undefined;
  create_time?: Date | undefined;
  update_time?: Date | undefined;
  etag?: string | undefined;
}

export interface KeptRevision extends Kept {
  version: number;
  values: Message;
}

export interface DeletionFacts {
  delete_time: Date | undefined;
  expire_time: Date | undefined;
  deleter: string | undefined;
  etag: string | undefined;
}

export interface Past extends Kept {
  mark?: string | undefined;
  /** The values of output-only fields, which no hook replaces. */
  fixed?: Message;
  newest?: KeptRevision | undefined;
  deletion?: Partial<DeletionFacts> | undefined;
}

export function rowAt(parent: TreeNode | undefined, { resource, id, deletionId }: Step) {
  const key = keyOf(parent?.row.uid, id);
  if (!deletionId) return { table: tableOf(resource.live), id: key };
  return { table: trashTableOf(resource), id: deletionKey(key, deletionId) };
}

/** Its key is that of a live resource, also for a deletion. */
export function placeOf({ resource, row, parent }: TreeNode): LivePlace {
  const above = parent && placeOf(parent);
  const key = keyOf(row._parent, row._name);
  return {
    resource,
    ids: [...(above?.ids ?? []), row._name],
    key,
    parent: above,
    row: row as LiveRow,
  };
}
