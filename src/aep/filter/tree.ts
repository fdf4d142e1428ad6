/** A filter after type checking: all that a translator to a query language has to handle. */

import type { Field, ValueType } from "../fields.js";
import { invalid } from "../request-errors.js";

export interface Duration {
  seconds: bigint;
  nanos: number;
}

export type Literal = string | number | bigint | boolean | Date | Uint8Array | Duration;

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type TextTest = "startsWith" | "endsWith" | "contains";

export interface FieldValue {
  kind: "field";
  /** The message that has the field; undefined for the resource itself. */
  of: Value | undefined;
  field: Field;
  /** Makes an error that points at the field in the filter's text. */
  refuse?: (why: string) => Error;
}

export interface JsonValue {
  kind: "json";
  /** The whole `Struct` or `Value`, and the way from there to one of its members. */
  of: Value;
  keys: readonly string[];
  /** With `holding`, whether `item` is one of its keys or elements. */
  as: "json" | "string" | "number" | "bool" | "size" | "present" | "holding";
  item?: Value;
}

export type Value =
  | { kind: "literal"; value: Literal }
  | FieldValue
  | JsonValue
  /** The element that the `exists` of this `depth` is at, or that `part` of a map's entry. */
  | { kind: "element"; depth: number; type: ValueType; part?: "key" | "value" }
  | { kind: "entry"; map: FieldValue; key: Value }
  | { kind: "size" | "lowerAscii"; of: Value }
  | { kind: "condition"; condition: Condition };

export type Condition =
  | { kind: "constant"; holds: boolean }
  | { kind: "and" | "or"; terms: Condition[] }
  | { kind: "not"; term: Condition }
  | { kind: "compare"; operator: Comparison; left: Value; right: Value }
  | { kind: "text"; test: TextTest; subject: Value; argument: Value }
  | { kind: "has"; field: FieldValue }
  /** Over the elements of a list, or the keys of a map. */
  | { kind: "exists"; range: FieldValue; depth: number; test: Condition };

/** The type of a value that is read from the resource; of its elements, if it has several. */
export function storedType(value: Value): ValueType | undefined {
  if (value.kind === "field") return value.field.type;
  if (value.kind === "entry") return value.map.field.type;
  return value.kind === "element" ? value.type : undefined;
}

const JSON_TYPES: Record<string, string> = { size: "number", present: "bool", holding: "bool" };

/** The type of a value in CEL's terms. Integers and doubles compare with each other. */
export function typeName(value: Value): string {
  if (value.kind === "field" && value.field.shape !== "single") return value.field.shape;
  if (value.kind === "size") return "number";
  if (value.kind === "json") return JSON_TYPES[value.as] ?? value.as;
  if (value.kind === "lowerAscii") return "string";
  if (value.kind === "condition") return "bool";
  if (value.kind === "literal") return literalTypeName(value.value);
  const kind = storedType(value)?.kind ?? "";
  return /int|float|double/.test(kind) ? "number" : kind;
}

function literalTypeName(value: Literal): string {
  if (value instanceof Date) return "timestamp";
  if (value instanceof Uint8Array) return "bytes";
  if (typeof value === "object") return "duration";
  if (typeof value === "string") return "string";
  return typeof value === "boolean" ? "bool" : "number";
}

/** Every place where a filter reads a field. */
export function fieldsRead(node: Condition | Value): FieldValue[] {
  const within = (...parts: (Condition | Value)[]) => parts.flatMap(fieldsRead);
  if (node.kind === "field") return [node];
  if (node.kind === "entry") return within(node.map, node.key);
  if (node.kind === "size" || node.kind === "lowerAscii") return within(node.of);
  if (node.kind === "json") return within(node.of, ...(node.item ? [node.item] : []));
  if (node.kind === "condition") return within(node.condition);
  if (node.kind === "not") return within(node.term);
  if (node.kind === "compare") return within(node.left, node.right);
  if (node.kind === "text") return within(node.subject, node.argument);
  if (node.kind === "has") return within(node.field);
  if (node.kind === "exists") return within(node.range, node.test);
  return "terms" in node ? within(...node.terms) : [];
}

/** What a chain of fields and keys starts from; undefined for the resource itself. */
export function originOf(value: Value | undefined): Value | undefined {
  if (value?.kind === "field" || value?.kind === "json") return originOf(value.of);
  return value?.kind === "entry" ? originOf(value.map) : value;
}

export const isSameField = (a: Value | undefined, b: Value | undefined): boolean =>
  a === b ||
  (a?.kind === "field" && b?.kind === "field" && a.field === b.field && isSameField(a.of, b.of));

/** For a test that is valid CEL, but more than its List can do. */
export const refuseCondition = (condition: Condition, why: string): Error =>
  fieldsRead(condition)[0]?.refuse?.(why) ??
  invalid("INVALID_FILTER", `The filter is wrong at position 1: ${why}.`, { position: 1 });
