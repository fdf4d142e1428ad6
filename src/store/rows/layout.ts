/** The storage format: the names of tables, and the keys and fields of their rows. */

import { type Field, snakeCase } from "../../aep/fields.js";
import type { Collection, Resource } from "../../model/resources.js";

/** Raise this with any change that an older release could misread. */
export const FORMAT_VERSION = 3;
/** From this format on, a row may be `_unrevised` and a deletion `_unscheduled`. */
export const LEAN_FORMAT = 2;

/** From this format on, every write records its changes. An older release would record none. */
export const HISTORY_FORMAT = 3;

// A MongoDB collection is a "table" here, because the API has collections of its own.
// No resource's table has a dot in its name, so these cannot clash with one.
export const SETTINGS = "engine.settings";
export const JOBS = "engine.jobs";
export const OPERATIONS = "engine.operations";
export const GUARDS = "engine.guards";
export const CHANGES = "engine.changes";
export const DELIVERIES = "engine.deliveries";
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

/** `_id` is the key. Beside these fields, a row has the resource's own under their columns. */
export interface LiveRow extends Row {
  /** The parent's `uid`, not its path: moving the parent's one row then moves its whole tree. */
  _parent: string | undefined;
  /** The resource's ID. */
  _name: string;
  /** The number of the newest revision. */
  _version: number;
  /** How many live children it has. Absent until it has had one. */
  _children?: number;
  /** It has never changed, so it is its own first revision, and none is stored. */
  _unrevised?: true | undefined;
  /** The restore from the trash that gave it another ID, and the ID that it had before. */
  _renamed?: { by: string; from: string };
  /** A digest of the line that it was imported from, and its `etag` then. */
  _imported?: string;
  uid: string;
  create_time: Date;
  update_time: Date;
  etag: string;
}

export const UNREVISED = { _unrevised: true };
export const HAS_HAD_CHILDREN = { _children: { $exists: true } };

/** As an expression it does not tempt the planner away from the index that gives the order. */
export const unexpired = (now: Date) => ({ $expr: { $not: [{ $lte: ["$expire_time", now] }] } });

/** `_id` is the key, a dot and the `deletion_id`, which sorts by the order of deletion. */
export interface DeletedRow extends LiveRow {
  _key: string;
  _live_etag: string;
  /** Nothing is under it, so it gets its job only shortly before it expires. */
  _unscheduled?: true | undefined;
  deletion_id: string;
  delete_time: Date;
  expire_time: Date;
  deleter: string;
}

/** A row without the resource's own fields, which may be large. */
export type Stub = Pick<
  LiveRow,
  "_id" | "_parent" | "_name" | "_version" | "_children" | "_renamed" | "uid"
>;

export type DeletedStub = Stub &
  Pick<
    DeletedRow,
    "_key" | "_unscheduled" | "deletion_id" | "delete_time" | "expire_time" | "deleter"
  >;

export const STUB = { _parent: 1, _name: 1, _version: 1, _children: 1, _renamed: 1, uid: 1 };
export const DELETED_STUB = {
  ...STUB,
  _key: 1,
  _unscheduled: 1,
  deletion_id: 1,
  delete_time: 1,
  expire_time: 1,
  deleter: 1,
};

/** The index of a trash that gives the deletions of each key, newest first. */
export const BY_KEY = { _key: 1, _id: -1 } as const;

/** The index of a trash that gives the deletions under each parent, oldest first. */
export const BY_PARENT = { _parent: 1, delete_time: 1, _id: 1 } as const;

/** The index that has rows in the order of a field: under each parent, or across them. */
export const fieldIndex = ({ column }: Field, isPerParent: boolean): Record<string, 1> => ({
  ...(isPerParent && { _parent: 1 }),
  [column]: 1,
  _id: 1,
});

export interface RevisionRow extends Row {
  _parent: string;
  _name: string;
  _version: number;
  create_time: Date;
  resource: Record<string, unknown>;
}

/**
 * An `operation` is a bulk undelete. A release takes no kind that came after it, and would misread
 * it: 0.1 no `trash` job, and 0.2 no `sweep`, which it would not hold to a tenant or a rule.
 */
export const JOB_KINDS = ["erase", "operation", "trash", "sweep"] as const;

/** Work that is due at `due_time`. Leasing a job moves that time ahead. */
export interface JobRow extends Row {
  kind: (typeof JOB_KINDS)[number];
  due_time: Date;
  leased?: boolean;
  /** It has had a turn that was not enough. */
  long?: boolean;
}

/** Where a resource was at some moment. */
export interface Site {
  path: string;
  /** The `uid` of each, from the top down. */
  ancestors: string[];
}

/** Erases everything under the resource whose `uid` is the job's `_id`. */
export interface EraseJobRow extends JobRow {
  /** The resource's singular. */
  resource: string;
  /** The `_id` of the deletion that expires when the job is due; null if erased on demand. */
  deletion?: string | null;
  /** Where it was last known to be. Its row and its ancestors may be gone when the job runs. */
  site?: Site | undefined;
}

export interface SettingsRow extends Row {
  format_version: number;
  /** Shared through the database, so that every instance honours every other's page tokens. */
  page_token_secret: Uint8Array;
  /** A `Shape` as JSON, so that an update can demand the very text that it started from. */
  shape?: string;
  /** A digest of each of the last protos that were served. */
  shapes_served?: string[];
  /** The table and column of each unique field whose rows were found not to clash. */
  unique_fields?: string[];
  /** The history has every change from this time on. */
  history_since?: Date;
  /** Those for whom every write leaves its changes in the table of deliveries. */
  listeners?: string[];
}

export const keyOf = (parentUid: string | undefined, id: string): string =>
  parentUid === undefined ? id : `${parentUid}/${id}`;

export const deletionKey = (key: string, deletionId: string): string => `${key}.${deletionId}`;

export function splitDeletionKey(
  id: string,
): Pick<DeletedRow, "_parent" | "_name" | "deletion_id"> {
  const [, _parent, _name = "", deletion_id = ""] = /^(?:(.*)\/)?([^/]*)\.(.*)$/.exec(id) ?? [];
  return { _parent, _name, deletion_id };
}

export const revisionKey = (uid: string, version: number): string =>
  keyOf(uid, String(version).padStart(10, "0"));

/** Every key under a parent, or those past `after`: `0` is the character after `/`. */
export function keysUnder(uid: string, after = ""): { $gt: string; $lt: string } {
  const start = `${uid}/`;
  return { $gt: after > start ? after : start, $lt: `${uid}0` };
}

/** `~` sorts after every character of a key. */
export const keysStartingWith = (start: string): { $gte: string; $lt: string } => ({
  $gte: start,
  $lt: `${start}~`,
});

export function trashTableOf({ deleted, singular }: Resource): string {
  if (!deleted) throw new Error(`${singular} has no deleted sibling`);
  return tableOf(deleted);
}
