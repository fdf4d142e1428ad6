/** Single values from proto3 JSON. `@bufbuild/protobuf` reads them; ts-proto's reader coerces. */

import { fromJson, type JsonValue } from "@bufbuild/protobuf";
import * as wkt from "@bufbuild/protobuf/wkt";
import type { EnumType, ValueType } from "../aep/fields.js";
import { parseTime } from "../aep/time.js";

type ScalarType = Exclude<ValueType, { kind: "message" | "json" }>;

/** What the value must be, in words, and a function that throws if it is not. */
type Reader = [expected: string, read: (json: JsonValue) => unknown];

const wrappers = {
  string: wkt.StringValueSchema,
  bytes: wkt.BytesValueSchema,
  bool: wkt.BoolValueSchema,
  int32: wkt.Int32ValueSchema,
  uint32: wkt.UInt32ValueSchema,
  int64: wkt.Int64ValueSchema,
  uint64: wkt.UInt64ValueSchema,
  float: wkt.FloatValueSchema,
  double: wkt.DoubleValueSchema,
};

const scalar = (kind: keyof typeof wrappers) => (json: JsonValue) =>
  fromJson(wrappers[kind], json).value;

const DECIMAL = /^([-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?|NaN|-?Infinity)$/;
const SECONDS = /^-?\d+(\.\d{1,9})?s$/;

/** The library reads quoted values as JavaScript does: "0x10" as 16, " " as 0, "1sec" as "1s". */
function spelled(pattern: RegExp, json: JsonValue): JsonValue {
  if (typeof json === "string" && !pattern.test(json)) throw new SyntaxError();
  return json;
}

const number = (kind: keyof typeof wrappers) => (json: JsonValue) =>
  scalar(kind)(spelled(DECIMAL, json));

/** `JSON.parse` has already rounded a number this large. */
const exact = (kind: "int64" | "uint64") => (json: JsonValue) => {
  if (typeof json === "number" && !Number.isSafeInteger(json)) throw new RangeError();
  return number(kind)(json);
};

const readers: Record<Exclude<ScalarType["kind"], "enum">, Reader> = {
  string: ["a string of valid Unicode", scalar("string")],
  bytes: ["a base64 string", scalar("bytes")],
  bool: ["true or false", scalar("bool")],
  int32: ["a 32-bit integer", number("int32")],
  uint32: ["an unsigned 32-bit integer", number("uint32")],
  int64: ["a 64-bit integer, in quotes if it is beyond 2^53", exact("int64")],
  uint64: ["an unsigned 64-bit integer, in quotes if it is beyond 2^53", exact("uint64")],
  float: ["a 32-bit number", (json) => Math.fround(Number(number("float")(json)))],
  double: ["a number", number("double")],
  timestamp: ['an RFC 3339 time such as "2030-01-31T14:00:00Z"', readTimestamp],
  duration: ['a duration such as "1.5s"', readDuration],
  // The library accepts only lowerCamelCase here, and this API's names are snake_case.
  mask: ["field names separated by commas", (json) => splitMask(String(scalar("string")(json)))],
  any: [
    "left out: requests cannot carry an Any over HTTP",
    (json) => fromJson(wkt.AnySchema, json),
  ],
};

export function readerOf(type: ScalarType): Reader {
  if (type.kind === "timestamp" && type.asText) return readers.string;
  if (type.kind !== "enum") return readers[type.kind];
  return [`one of ${[...type.numbers.keys()].join(", ")}`, (json) => readEnum(type, json)];
}

function readTimestamp(json: JsonValue): Date {
  return parseTime(String(scalar("string")(json))).date;
}

/** Without the library's `$typeName`, which would make it differ from the same value over gRPC. */
function readDuration(json: JsonValue): { seconds: bigint; nanos: number } {
  const { seconds, nanos } = fromJson(wkt.DurationSchema, spelled(SECONDS, json));
  return { seconds, nanos };
}

function readEnum({ names, numbers }: EnumType, json: JsonValue): number {
  const value = typeof json === "string" ? numbers.get(json) : json;
  if (typeof value !== "number" || !names.has(value)) throw new RangeError();
  return value;
}

/** A comma inside backticks belongs to a map key. */
const splitMask = (text: string): string[] =>
  (text.match(/(?:`[^`]*`|[^,])+/g) ?? []).map((path) => path.trim());
