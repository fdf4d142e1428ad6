/** Field values to BSON and back. A row reads like the JSON of its resource. */

import {
  type Field,
  isMessage,
  type Message,
  type ValueType,
  zeroValue,
} from "../../aep/fields.js";

type Stored = Record<string, unknown>;

/** Every field is written, unset ones as null, so that an update overwrites them all. */
export function toStored(fields: readonly Field[], message: Message): Stored {
  const stored: Stored = {};
  for (const field of fields) stored[field.name] = storeField(field, message[field.property]);
  return stored;
}

function storeField({ type }: Field, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => storeValue(type, item));
  if (!(value instanceof Map)) return value === undefined ? null : storeValue(type, value);
  // As entries, because a caller's key must never become the name of a field.
  return [...value]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, item]) => ({ key, value: storeValue(type, item) }));
}

function storeValue(type: ValueType, value: unknown): unknown {
  if (type.kind === "enum") return type.names.get(Number(value));
  return type.kind === "message" && isMessage(value) ? toStored(type.message.fields, value) : value;
}

/** A field that the row lacks, because the proto gained it later, reads as its zero value. */
export function fromStored(fields: readonly Field[], stored: Stored): Message {
  const message: Message = {};
  for (const field of fields) message[field.property] = loadField(field, stored[field.name]);
  return message;
}

function loadField(field: Field, value: unknown): unknown {
  const { type, shape } = field;
  if (value === undefined || value === null) return zeroValue(field);
  if (!Array.isArray(value)) return loadValue(type, value);
  if (shape === "list") return value.map((item) => loadValue(type, item));
  return new Map(value.map((entry: Stored) => [entry.key, loadValue(type, entry.value)]));
}

function loadValue(type: ValueType, value: unknown): unknown {
  if (type.kind === "enum") return type.numbers.get(String(value)) ?? 0;
  if (type.kind === "timestamp" && type.asText && value instanceof Date) return value.toISOString();
  return type.kind === "message" && isMessage(value)
    ? fromStored(type.message.fields, value)
    : value;
}

/** A list takes at least this much, known without looking at its elements. */
export function leastStoredBytes({ type }: Field, list: readonly unknown[]): number {
  const names = type.kind === "message" ? type.message.fields.map(({ name }) => name) : [];
  // In BSON every value has a byte for its type, and a name or an index with a terminator.
  return list.length * names.reduce((bytes, name) => bytes + name.length + 2, 4);
}
