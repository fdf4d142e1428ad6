/** What each kind of sweep has to say of itself, and the progress that it stores. */

import type { Message } from "../../aep/fields.js";
import type { Lookup } from "../../call/lookup.js";
import type { Need } from "../../store/index.js";
import type { Writer } from "../../write/writer.js";
import type { Candidate } from "./refusals.js";
import type { Sponsor } from "./sponsor.js";

/** How far a sweep has come. It is stored with its operation. */
export type Progress = {
  /** Absent for a bulk undelete. */
  task?: "restore" | "extend" | "erase" | "undo";
  filter: string;
  request_id: string;
  trace_id?: string | undefined;
  sponsor?: Sponsor | undefined;
  /** What was deleted or changed after this moment is left alone, so that the work has an end. */
  as_of?: string | undefined;
  /** When it began. Releases before 0.3 store no `as_of`, and go by this instead. */
  deleted_by: Date;
  /** It only counts. */
  dry?: boolean;
  /** In the trash: the singular of the resource that it is at, and of those still to come. */
  resource: string;
  later?: string[];
  /** The key and the `_id` of the last row that was looked at. */
  after?: string | undefined;
  after_id?: string | undefined;
  done: boolean;
  total_count: number;
  processed_count?: number;
};

export type Position = Partial<
  Pick<Progress, "after" | "after_id" | "resource" | "later" | "done">
>;

/** Some matches that are dealt with together, and where the sweep is after them. */
export interface Part<Item> {
  items: Item[];
  end: Position;
}

/** What a sweep goes through: the trash or the history. */
export interface Source<P, Selection, Item> {
  /** Gives the progress with its `total_count`, and at its start. */
  count(selection: Selection, progress: P): Promise<P>;
  /** At most `size` matches, in at least one part. */
  nextChunk(selection: Selection, progress: P, size: number): Promise<Part<Item>[]>;
}

export type Match = { row: { _id: string } };

/**
 * What is done to some matches. `past` is already past them, and lacks only their counts. Undefined
 * has them looked for again.
 */
export interface Change<P> {
  needs: Need[];
  run(writer: Writer, past: P): Promise<P | undefined>;
}

/** One kind of sweep. */
export interface Task<P extends Progress, Selection = unknown, Item extends Match = Match> {
  source: Source<P, Selection, Item>;
  chunkRows: number;
  /** Whether its preview keeps state that cannot be stored, and so has to end within its call. */
  previewsInCall?: boolean;
  /** Whether its changes need a transaction to themselves. */
  isAlone?: boolean;
  select(lookup: Lookup, progress: P): Promise<Selection>;
  /** Counts as `change` would. */
  foresee(selection: Selection, items: Item[], past: P): Promise<P>;
  change(selection: Selection, items: Candidate<Item>[], progress: P): Promise<Change<P>>;
  /** The progress and the result, as their types' names in `undelete.v1` and their fields. */
  describe(progress: P): Record<"metadata" | "response", [type: string, fields: Message]>;
}

/** No more than one write can change without holding up its batch. */
export const CHUNK_ROWS = 500;

/** The most that the rows which one chunk reads may weigh. */
export const CHUNK_BYTES = 2 * 1024 * 1024;

/** A hook may take any time, so a chunk ends early after this long. */
export const CHUNK_MS = 1000;

/** The part of its metadata that every sweep but a bulk undelete has. */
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
