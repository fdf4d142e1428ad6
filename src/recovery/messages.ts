/** The messages of the Trash and History services as JSON. They are the same for every API. */

import type { components } from "../../gen/openapi.js";

export type Schemas = components["schemas"];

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
export type Match = { content: Content; entry: Entry };
export type RestoreResult = Message<"undelete.v1.RestoreTrashResult">;
export type ExtendResult = Message<"undelete.v1.ExtendTrashResult">;
export type EraseResult = Message<"undelete.v1.EraseTrashResult">;

export type ChangedField = { name: string; before?: unknown; after?: unknown; hidden: boolean };
export type Change = Omit<Message<"change">, "fields" | "resource"> & { fields: ChangedField[] };
export type Kind = Exclude<Change["kind"], "KIND_UNSPECIFIED">;
export type HistoryDescription = Message<"undelete.v1.HistoryDescription">;
export type ChangeSummary = Message<
  "undelete.v1.ChangeSummary",
  "interval" | "oldest_change_time" | "newest_change_time"
>;
export type UndoResult = Message<"undelete.v1.UndoChangesResult">;

/** A proxy's own answer may have any of these fields, or none. */
export type Problem = Partial<Schemas["problem"]> & { scope?: string };

export interface Page<Result> {
  results: Result[];
  next_page_token?: string;
}

export type SearchPage = Page<Match> & { stopped_early: boolean };
