/** A `Struct` or `Value` in a filter. It has no type of its own, so its use gives it one. */

import { type JsonValue, typeName, type Value } from "./tree.js";

export const isJson = (value: Value): boolean => typeName(value) === "json";

export function readJson(value: Value, as: JsonValue["as"], ...keys: string[]): JsonValue {
  const start = value.kind === "json" ? value : { of: value, keys: [] };
  return { kind: "json", of: start.of, keys: [...start.keys, ...keys], as };
}

/** JSON as the first of these types that it can have; any other value as it is. */
export function coerce(value: Value, ...types: string[]): Value {
  if (!isJson(value) || types.includes("json")) return value;
  const as = (["string", "number", "bool"] as const).find((type) => types.includes(type));
  return as ? readJson(value, as) : value;
}
