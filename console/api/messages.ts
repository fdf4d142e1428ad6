/** The Trash service's messages, as the OpenAPI document has them. */

import type { components } from "../../gen/openapi.js";

type Schemas = components["schemas"];

/** The server writes zero values out, so only a message or a time can be missing. */
type Written<T> = {
  [Key in keyof T]-?: NonNullable<T[Key]> extends (infer Item extends object)[]
    ? Required<Item>[]
    : NonNullable<T[Key]>;
};
type Message<Name extends keyof Schemas, Absent extends keyof Schemas[Name] = never> = Written<
  Omit<Schemas[Name], Absent>
> &
  Pick<Schemas[Name], Absent>;

export type Entry = Message<"trash-entry", "live_resource">;
export type Content = Message<"trash-content">;
export type Resource = Content["resource"];
export type Description = Message<"undelete.v1.TrashDescription">;
export type Summary = Message<
  "undelete.v1.TrashSummary",
  "interval" | "oldest_delete_time" | "newest_delete_time"
>;
export type Problem = Partial<Schemas["problem"]>;

export interface Page<Result> {
  results: Result[];
  next_page_token?: string;
}

/** The counts of all three changes. Each operation has only those of its own. */
export type Counts = Schemas["undelete.v1.RestoreTrashResult"] &
  Schemas["undelete.v1.ExtendTrashResult"] &
  Schemas["undelete.v1.EraseTrashResult"];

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

export type Verb = "restore" | "extend" | "erase";
export type OnConflict = "SKIP" | "SWAP" | "RENAME";

export interface Change {
  verb: Verb;
  body: { filter: string; on_conflict?: OnConflict; expire_time?: string; force?: boolean };
}
