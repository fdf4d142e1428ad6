/** The shape of messages, as much of it as masks, filters, JSON and storage need. */

/**
 * A message as the ts-proto stubs hold it: the members of a oneof are optional properties, a
 * wrapper is its value, a `Timestamp` is a `Date`, and a `Struct` is plain JSON.
 */
export type Message = Record<string, unknown>;

export type ScalarKind =
  "string" | "bytes" | "bool" | "int32" | "uint32" | "int64" | "uint64" | "float" | "double";

export interface EnumType {
  kind: "enum";
  /** Of several aliases the last, which is the one that the database knows. */
  names: ReadonlyMap<number, string>;
  /** As JSON spells each value: by the first of its aliases, and `NullValue` as null. */
  jsonNames: ReadonlyMap<number, string | null>;
  numbers: ReadonlyMap<string, number>;
  /** The name of each value in the database, which is the first name that it had there. */
  storedNames: Map<number, string>;
  storedNumbers: Map<string, number>;
}

export type ValueType =
  | { kind: ScalarKind | "duration" | "mask" | "any" }
  /** With `asText`, the proto declares a string that holds RFC 3339. */
  | { kind: "timestamp"; asText?: boolean }
  /** A `Struct`, a `ListValue` or a `Value`. */
  | { kind: "json"; holds: "object" | "array" | "anything" }
  | EnumType
  | { kind: "message"; message: MessageType };

export interface Field {
  /** The name in the proto, in JSON and in filters. */
  name: string;
  number: number;
  /** The name in the database, which is the first name that it had there. */
  column: string;
  /** The name in the stubs. */
  property: string;
  /** The type of the value, of each element of a list, or of each value of a map. */
  type: ValueType;
  shape: "single" | "list" | "map";
  keyType: ValueType | undefined;
  /** Whether unset differs from zero, as the descriptor says. */
  hasPresence: boolean;
  /** The default of a scalar or an enum of proto2 or an edition, if it may be unset. */
  unsetAs: unknown;
  /** Proto2's `required`: a client cannot read a message that lacks it. */
  mustBeSet: boolean;
  oneof: Oneof | undefined;
  required: boolean;
  outputOnly: boolean;
  /** Stored, but never shown to a caller. */
  inputOnly: boolean;
  immutable: boolean;
  /** Whether the proto asks for an index on it. */
  indexed: boolean;
  unique: boolean;
  comment: string;
}

export interface Oneof {
  name: string;
  fields: Field[];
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

export const pascalCase = (kebab: string): string => camelCase(`_${snakeCase(kebab)}`);

export const isMessage = (value: unknown): value is Message =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The message type inside a singular field, if it has one. */
export const nestedType = (field: Field): MessageType | undefined =>
  field.shape === "single" && field.type.kind === "message" ? field.type.message : undefined;

/** A type, and every type of message that can be inside it. */
export function typesWithin(type: MessageType, found = new Set<MessageType>()): Set<MessageType> {
  if (found.has(type)) return found;
  found.add(type);
  for (const field of type.fields) {
    if (field.type.kind === "message") typesWithin(field.type.message, found);
  }
  return found;
}

/** Whether JSON's null is a value of the type, and not the lack of one. */
export const takesNull = (type: ValueType): boolean =>
  type.kind === "enum"
    ? type.jsonNames.get(0) === null
    : type.kind === "json" && type.holds === "anything";

/** The other members of a field's oneof. */
export const rivalsOf = (field: Field): Field[] =>
  field.oneof?.fields.filter((other) => other !== field) ?? [];

export function zeroValue(field: Field): unknown {
  if (field.shape === "list") return [];
  if (field.shape === "map") return new Map();
  return field.hasPresence ? undefined : scalarZero(field.type);
}

export function scalarZero({ kind }: ValueType): unknown {
  switch (kind) {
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
  return !Object.is(value, zeroValue(field));
}

/** Equality of field values, whichever kind of byte array or order of map entries they have. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (!(a instanceof Object && b instanceof Object)) return Object.is(a, b);
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.compare(a, b) === 0;
  const entriesOf = (value: object) =>
    value instanceof Map ? value : new Map(Object.entries(value));
  const left = entriesOf(a);
  const right = entriesOf(b);
  return [...new Set([...left.keys(), ...right.keys()])].every((key) =>
    sameValue(left.get(key), right.get(key)),
  );
}
