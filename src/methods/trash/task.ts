/** What each kind of sweep has to say of itself, and the progress that it stores. */

import type { Message } from "../../aep/fields.js";
import type { Lookup } from "../../call/lookup.js";
import type { Service } from "../../call/service.js";
import type { Collection } from "../../model/resources.js";
import type { Need, trash } from "../../store/index.js";
import type { Writer } from "../../write/writer.js";
import { parseTrashFilter } from "./filter.js";
import type { Candidate } from "./refusals.js";
import type { Sponsor } from "./sponsor.js";

/** How far a sweep has come. It is stored with its operation. */
export type Progress = {
  /** Absent for a bulk undelete. */
  task?: "restore" | "extend" | "erase";
  filter: string;
  request_id: string;
  trace_id?: string | undefined;
  sponsor?: Sponsor | undefined;
  /** Deletions made after this moment are left alone, so that the work has an end. */
  as_of?: string | undefined;
  /** When it began. Releases before 0.3 store no `as_of`, and go by this instead. */
  deleted_by: Date;
  /** It only counts. */
  dry?: boolean;
  /** The singular of the resource that it is at, and of those still to come. */
  resource: string;
  later?: string[];
  /** The key and the `_id` of the last deletion that was looked at. */
  after?: string | undefined;
  after_id?: string | undefined;
  done: boolean;
  total_count: number;
  processed_count?: number;
};

/**
 * What is done to some entries. `past` is already past them, and lacks only their counts. Undefined
 * has them looked for again.
 */
export interface Change<P> {
  needs: Need[];
  run(writer: Writer, past: P): Promise<P | undefined>;
}

/** One kind of sweep. */
export interface Task<P extends Progress> {
  chunkRows: number;
  /** Passes over the older deletions of an ID without a word. */
  onePerId?: boolean;
  /** Whether its preview keeps state that cannot be stored, and so has to end within its call. */
  previewsInCall?: boolean;
  select(lookup: Lookup, progress: P): Promise<trash.Selection>;
  /** Counts as `change` would. */
  foresee(selection: trash.Selection, entries: trash.Entry[], past: P): Promise<P>;
  change(selection: trash.Selection, entries: Candidate[], progress: P): Promise<Change<P>>;
  /** The progress and the result, as their types' names in `undelete.v1` and their fields. */
  describe(progress: P): Record<"metadata" | "response", [type: string, fields: Message]>;
}

/** No more than one write can change without holding up its batch. */
export const CHUNK_ROWS = 500;

/** The protos may have changed since the progress was stored. */
export function trashNamed({ api }: Service, singular: string): Collection {
  const collection = api.resources.find((one) => one.singular === singular)?.deleted;
  if (!collection) throw new Error(`Cannot go on with a ${singular}: the API has no such trash`);
  return collection;
}

export function selectByFilter(
  { api }: Service,
  lookup: Lookup,
  progress: Progress,
  asBefore?: string,
): Promise<trash.Selection> {
  return lookup.trash(parseTrashFilter(api, progress.filter), asBefore);
}

/** The part of its metadata that every sweep of the Trash service has. */
export const commonMetadata = ({
  filter,
  dry = false,
  total_count,
  processed_count = 0,
}: Progress): Message => ({
  filter,
  validate_only: dry,
  total_count,
  processed_count,
});
