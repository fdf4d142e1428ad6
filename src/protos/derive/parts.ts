/** What derived messages and methods are made of. */

import type { DescFile } from "@bufbuild/protobuf";
import { block, commented, declaration, optionLines } from "../syntax.js";

export interface Declaration {
  name: string;
  text: string;
}

/** What is derived for one resource. */
export interface Part {
  methods: Declaration[];
  messages: Declaration[];
  /** The files of the API's own that it uses. */
  imports: DescFile[];
}

/** One number for each name, for ever, so that no change to an API renumbers a derived field. */
const FIELDS = {
  resource: [1, ""],
  aliases: [2, "repeated string"],
  page_token: [10010, "string"],
  next_page_token: [10011, "string"],
  parent: [10013, "string"],
  id: [10014, "string"],
  results: [10016, ""],
  max_page_size: [10017, "int32"],
  path: [10018, "string"],
  force: [10020, "bool"],
  skip: [10021, "int32"],
  filter: [10022, "string"],
  order_by: [10023, "string"],
  validate_only: [10024, "bool"],
  idempotency_key: [10025, "aep.api.IdempotencyKey"],
  uid: [10030, "string"],
  create_time: [10031, "google.protobuf.Timestamp"],
  update_time: [10032, "google.protobuf.Timestamp"],
  etag: [10033, "string"],
  original_path: [10034, "string"],
  deletion_id: [10035, "string"],
  delete_time: [10036, "google.protobuf.Timestamp"],
  expire_time: [10037, "google.protobuf.Timestamp"],
  deleter: [10038, "string"],
} as const;

export type FieldName = keyof typeof FIELDS;

/** Of the field that holds the resource in an answer, whatever its name. */
export const BODY_NUMBER = 10015;

export const numberOf = (name: FieldName): number => FIELDS[name][0];

const behavior = (name: string) => `(aep.api.field_info).field_behavior = FIELD_BEHAVIOR_${name}`;
export const OUTPUT_ONLY = behavior("OUTPUT_ONLY");
export const REQUIRED = behavior("REQUIRED");

export function field(name: FieldName, comment: string, options: string[] = [], type?: string) {
  const [number, usualType] = FIELDS[name];
  return commented(comment, declaration(`${type ?? usualType} ${name}`, number, options));
}

export const message = (name: string, comment: string, parts: (string | false)[]): Declaration => ({
  name,
  text: commented(comment, block(`message ${name}`, parts)),
});

/** An option whose value is a message of strings, and perhaps more. */
export function option(
  name: string,
  values: Record<string, string | undefined>,
  more = "",
): string {
  const lines = Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return optionLines([block(`(${name}) =`, [[...lines, more].join("\n").trimEnd()])]);
}

export function method(
  name: string,
  comment: string,
  returns: string,
  options: string[],
): Declaration {
  const head = `rpc ${name}(${name}Request) returns (${returns})`;
  return { name, text: commented(comment, block(head, [options.join("\n")])) };
}

export const WRITE_FIELDS = [
  field("validate_only", "Gives the answer that the real call would give, and changes nothing."),
  field(
    "idempotency_key",
    "Makes the call safe to retry: for 24 hours, the same key gives the first answer.",
  ),
];
