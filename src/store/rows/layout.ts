/** The storage format: the names of tables, and the keys and fields of their rows. */

import { snakeCase } from "../../aep/fields.js";
import type { Collection, Resource } from "../../model/resources.js";

/** Raise this with any change that an older release could misread. */
export const FORMAT_VERSION = 1;

// A MongoDB collection is a "table" here, because the API has collections of its own.
// No resource's table has a dot in its name, so these cannot clash with one.
export const SETTINGS = "engine.settings";
export const JOBS = "engine.jobs";
export const OPERATIONS = "engine.operations";
export const IDEMPOTENCY_KEYS = "engine.idempotency_keys";

const tables = new WeakMap<Collection, string>();

export function tableOf(collection: Collection): string {
  const table = tables.get(collection) ?? snakeCase(collection.plural);
  if (!tables.has(collection)) tables.set(collection, table);
  return table;
}

export interface Row {
  _id: string;
  [field: string]: unknown;
}

/** `_id` is the key. Beside these fields, a row has the resource's own under their proto names. */
export interface LiveRow extends Row {
  /** The parent's `uid`, not its path: moving the parent's one row then moves its whole tree. */
  _parent: string | undefined;
  /** The resource's ID. */
  _name: string;
  /** The number of the newest revision. */
  _version: number;
  /** How many live children it has. Absent until it has had one. */
  _children?: number;
  uid: string;
  create_time: Date;
  update_time: Date;
  etag: string;
}

/** `_id` is the key, a dot and the `deletion_id`, which sorts by the order of deletion. */
export interface DeletedRow extends LiveRow {
  _key: string;
  _live_etag: string;
  deletion_id: string;
  delete_time: Date;
  expire_time: Date;
  deleter: string;
}

/** The index of a trash that gives the deletions of each key, newest first. */
export const BY_KEY = { _key: 1, _id: -1 } as const;

export interface RevisionRow extends Row {
  _parent: string;
  _name: string;
  _version: number;
  create_time: Date;
  resource: Record<string, unknown>;
}

/** Work that is due at `due_time`. Leasing a job moves that time ahead. */
export interface JobRow extends Row {
  kind: "erase" | "operation";
  due_time: Date;
  leased?: boolean;
}

/** Erases everything under the resource whose `uid` is the job's `_id`. */
export interface EraseJobRow extends JobRow {
  /** The resource's singular. */
  resource: string;
  /** The `_id` of the deletion that expires when the job is due. */
  deletion: string | undefined;
}

export const keyOf = (parentUid: string | undefined, id: string): string =>
  parentUid === undefined ? id : `${parentUid}/${id}`;

export const deletionKey = (key: string, deletionId: string): string => `${key}.${deletionId}`;

export const revisionKey = (uid: string, version: number): string =>
  keyOf(uid, String(version).padStart(10, "0"));

/** Every key under a parent: `0` is the character after `/`. */
export const keysUnder = (uid: string): { $gt: string; $lt: string } => ({
  $gt: `${uid}/`,
  $lt: `${uid}0`,
});

export function trashTableOf({ deleted, singular }: Resource): string {
  if (!deleted) throw new Error(`${singular} has no deleted sibling`);
  return tableOf(deleted);
}
