/** A restore, an extension, an erasure or an undo: its request, and the operation that carries it out. */

import type { Problem, Schemas } from "../../src/recovery/messages.js";

/** The counts of all four. Each operation has only those of its own. */
export type Counts = Schemas["undelete.v1.RestoreTrashResult"] &
  Schemas["undelete.v1.ExtendTrashResult"] &
  Omit<Schemas["undelete.v1.EraseTrashResult"], "conflicts"> &
  Omit<Schemas["undelete.v1.UndoChangesResult"], "conflicts">;

export interface Operation {
  /** Empty for a preview that ended within its call. */
  path: string;
  done: boolean;
  metadata: Counts & {
    "@type": string;
    validate_only: boolean;
    total_count: number;
    processed_count: number;
  };
  response?: Counts;
  error?: Problem;
}

export type Verb = "restore" | "extend" | "erase" | "undo";
export type OnConflict = "SKIP" | "SWAP" | "RENAME" | "OVERWRITE";

/** The fields of a request that pick its deletions or changes. */
export interface Which {
  filter: string;
  as_of?: string;
}

export interface Work {
  verb: Verb;
  body: Which & { on_conflict?: OnConflict; expire_time?: string; force?: boolean };
}
