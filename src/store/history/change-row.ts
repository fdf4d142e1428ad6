/** A change as the history stores it, and the subjects by which an index finds it. */

import type { Row, Site } from "../rows/layout.js";
import { keyOf } from "../rows/layout.js";

export type ChangeKind = "CREATE" | "UPDATE" | "DELETE" | "UNDELETE" | "MOVE" | "ERASE";

/** Who asked for a change. */
export interface Cause {
  actor: string;
  request_id: string;
  /** The path of the operation that made it. */
  operation?: string | undefined;
}

/** Of what the server does by itself. */
export const NOBODY: Cause = { actor: "", request_id: "" };

/** What an update changed, by columns, so that it outlives a change of the proto as a row does. */
export interface ChangedValues {
  /** Only the parts that differ. These and `keys` go when the resource is erased. */
  before?: Record<string, unknown>;
  after?: Record<string, unknown>;
  /** Each field that differs, at every depth, such as `address` and `address.city`. */
  names?: string[];
  /** Each entry of a map that differs, such as `labels.team`. */
  keys?: string[] | undefined;
}

/** What its writer knows of a change. */
export interface ChangeFacts extends Cause, ChangedValues {
  kind: ChangeKind;
  uid: string;
  /** Of the deletion that a DELETE made. */
  deletion_id?: string;
  /** The `_id` of the change that an undo took back by this one. */
  reverts?: string | undefined;
  /** A DELETE that came with an import, and so never took a live resource away. */
  imported?: true;
  /** It passed over `beforeChange`, and so may its undo. */
  by_method?: true | undefined;
}

/** The `_id`s of the changes in one tree sort as they were made. */
export interface ChangeRow extends Row, ChangeFacts {
  resource_type: string;
  resource_path: string;
  ancestors: string[];
  /** Where it was before, if that was elsewhere. */
  from?: Site | undefined;
  change_time: Date;
  about: string[];
}

export const BY_TIME = { change_time: 1, _id: 1 } as const;
export const BY_SUBJECT = { about: 1, ...BY_TIME } as const;

/** The subject of every change under a resource. Its own changes have its `uid` and its path. */
export const below = (uid: string): string => `${uid}/`;

/** The subject of the changes that left a key empty. An undo of one fills it again. */
export const leaving = (key: string): string => `<${key}`;

export const isArrival = ({ kind }: ChangeFacts): boolean =>
  kind === "CREATE" || kind === "UNDELETE";

export const idAt = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export function subjectsOf({ kind, uid }: ChangeFacts, site: Site, from: Site | undefined) {
  const about = [uid, site.path, ...site.ancestors.map(below)];
  const left = kind === "DELETE" ? site : from;
  if (left) about.push(leaving(keyOf(left.ancestors.at(-1), idAt(left.path))));
  return from ? [...new Set([...about, from.path, ...from.ancestors.map(below)])] : about;
}

export const changePathOf = ({ _id }: Pick<Row, "_id">): string => `history/${_id}`;
