/** The messages of the Trash service as JSON. They are the same for every API. */

import type { components } from "../../gen/openapi.js";

type Schemas = components["schemas"];

/** The server writes out zero values, so a field that the schema calls optional is there. */
type Whole<T> = {
  [Key in keyof T]-?: NonNullable<T[Key]> extends (infer Row)[] ? Whole<Row>[] : T[Key];
};

export type Entry = Omit<Whole<Schemas["trash-entry"]>, "live_resource">;
export type Content = Whole<Schemas["trash-content"]>;
export type Summary = Whole<Schemas["undelete.v1.TrashSummary"]>;
export type Description = Whole<Schemas["undelete.v1.TrashDescription"]>;
export type RestoreResult = Whole<Schemas["undelete.v1.RestoreTrashResult"]>;
export type ExtendResult = Whole<Schemas["undelete.v1.ExtendTrashResult"]>;
export type EraseResult = Whole<Schemas["undelete.v1.EraseTrashResult"]>;

export interface Operation<Result> {
  path: string;
  done: boolean;
  metadata: { total_count: number; processed_count: number };
  response?: Result;
  error?: Problem;
}

export interface Problem {
  type: string;
  detail: string;
  scope?: string;
}

export interface Page<Row> {
  results: Row[];
  next_page_token?: string;
}
