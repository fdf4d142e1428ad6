/** The shape of messages, as much of it as masks, filters, JSON and storage need. */

/** A message as the ts-proto stubs hold it. */
export type Message = Record<string, unknown>;

export type ScalarKind =
  "string" | "bytes" | "bool" | "int32" | "uint32" | "int64" | "uint64" | "float" | "double";

export interface EnumType {
  kind: "enum";
  names: ReadonlyMap<number, string>;
  numbers: ReadonlyMap<string, number>;
}

export type ValueType =
  | { kind: ScalarKind | "duration" | "mask" | "any" }
  /** With `asText`, the proto declares a string that holds RFC 3339. */
  | { kind: "timestamp"; asText?: boolean }
  | EnumType
  | { kind: "message"; message: MessageType };

export interface Field {
  /** The name in the proto, in JSON and in filters. */
  name: string;
  /** The name in the database. */
  column: string;
  /** The name in the stubs. */
  property: string;
  /** The type of the value, of each element of a list, or of each value of a map. */
  type: ValueType;
  shape: "single" | "list" | "map";
  keyType: ValueType | undefined;
  /** Whether unset differs from zero: true for messages and `optional` scalars. */
  hasPresence: boolean;
  required: boolean;
  outputOnly: boolean;
  immutable: boolean;
  /** Whether the proto asks for an index on it. */
  indexed: boolean;
  comment: string;
}

export interface MessageType {
  fullName: string;
  comment: string;
  fields: readonly Field[];
  /** Finds a field by its `snake_case` or its `lowerCamelCase` name. */
  byName: ReadonlyMap<string, Field>;
}

export const camelCase = (name: string): string =>
  name.replace(/_+(.?)/g, (_, letter: string) => letter.toUpperCase());

export const snakeCase = (kebab: string): string => kebab.replaceAll("-", "_");

export const isMessage = (value: unknown): value is Message =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The message type inside a singular field, if it has one. */
export const nestedType = (field: Field): MessageType | undefined =>
  field.shape === "single" && field.type.kind === "message" ? field.type.message : undefined;

export function zeroValue(field: Field): unknown {
  if (field.shape === "list") return [];
  if (field.shape === "map") return new Map();
  if (field.hasPresence) return undefined;
  switch (field.type.kind) {
    case "string":
    case "timestamp":
      return "";
    case "bytes":
      return new Uint8Array();
    case "bool":
      return false;
    case "int64":
    case "uint64":
      return 0n;
    default:
      return 0;
  }
}

export function emptyMessage(type: MessageType): Message {
  const message: Message = {};
  for (const field of type.fields) message[field.property] = zeroValue(field);
  return message;
}

/** Whether the value would be on the wire. */
export function isPopulated(field: Field, value: unknown): boolean {
  if (field.hasPresence) return value !== undefined;
  if (value instanceof Map) return value.size > 0;
  if (Array.isArray(value) || value instanceof Uint8Array) return value.length > 0;
  return value !== zeroValue(field);
}

/** Equality of field values, whichever kind of byte array or order of map entries they have. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (!(a instanceof Object && b instanceof Object)) return Object.is(a, b);
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.compare(a, b) === 0;
  const entriesOf = (value: object) =>
    value instanceof Map ? value : new Map(Object.entries(value));
  const [left, right] = [entriesOf(a), entriesOf(b)];
  return [...new Set([...left.keys(), ...right.keys()])].every((key) =>
    sameValue(left.get(key), right.get(key)),
  );
}
