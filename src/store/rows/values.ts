/** Field values to BSON and back. A row reads like the JSON of its resource. */

import { Decimal128 } from "mongodb";
import {
  type EnumType,
  type Field,
  isMessage,
  type Message,
  type MessageType,
  sameValue,
  type ValueType,
  zeroValue,
} from "../../aep/fields.js";
import { rivalColumns } from "./oneofs.js";

type Stored = Record<string, unknown>;

/** Whether input-only fields are read too. */
type Reach = "all" | "visible";

/** A row that lacks the column `constructor` would otherwise give the one of every object. */
const cell = (stored: Stored, column: string): unknown =>
  Object.hasOwn(stored, column) ? stored[column] : undefined;

/** What an enum reads as where it is unset, or holds a value that this proto lacks. */
export const firstNumber = ({ names }: EnumType): number => names.keys().next().value ?? 0;

/**
 * Every field is written, unset ones as null, so that an update overwrites them all. One that is as
 * it was `before` stays as it was stored, with whatever a newer proto has put inside it.
 */
export function toStored(fields: readonly Field[], message: Message, before?: Stored): Stored {
  const stored: Stored = {};
  for (const field of fields) {
    const value = message[field.property];
    const mayHoldMore = field.type.kind === "message" || field.type.kind === "enum";
    const old = before && cell(before, field.column);
    // A null may be a newer proto's "unset", which this one reads as a zero.
    const mayStay = old === null || (mayHoldMore && old !== undefined);
    const isSame = mayStay && sameValue(loadField(field, old, "all"), value);
    stored[field.column] = isSame ? old : storeField(field, value);
    const { absent } = rivalColumns(field);
    if (absent.length === 0 || value === undefined) continue;
    const isWritten = !sameValue(loadField(field, old, "all"), value);
    if (isWritten) for (const column of absent) stored[column] = null;
  }
  return stored;
}

function storeField({ type, keyType, shape }: Field, value: unknown): unknown {
  if (value === undefined) return null;
  if (shape === "single") return storeValue(type, value);
  if (!keyType) return (value as unknown[]).map((item) => storeValue(type, item));
  // As entries, because a caller's key must never become the name of a field.
  return [...(value as Map<string, unknown>)]
    .sort(byKey)
    .map(([key, item]) => ({ key: storeValue(keyType, key), value: storeValue(type, item) }));
}

const byKey = ([a]: [string, unknown], [b]: [string, unknown]): number => (a < b ? -1 : 1);

function storeValue(type: ValueType, value: unknown): unknown {
  switch (type.kind) {
    case "enum":
      return type.storedNames.get(Number(value));
    case "message":
      return isMessage(value) ? toStored(type.message.fields, value) : value;
    case "uint64":
      return storeScalar(value);
    case "json":
      return storeJson(value);
    default:
      return value;
  }
}

/** BSON has no unsigned integer, and compares a decimal with a long exactly. */
export const storeScalar = (value: unknown): unknown =>
  typeof value === "bigint" && value >= 2n ** 63n ? new Decimal128(String(value)) : value;

/** An object is stored as a map is, so a list and a null need a form of their own. */
function storeJson(json: unknown): unknown {
  if (json === null) return { null: true };
  if (Array.isArray(json)) return { list: json.map(storeJson) };
  if (!isMessage(json)) return json;
  return Object.entries(json)
    .sort(byKey)
    .map(([key, item]) => ({ key, value: storeJson(item) }));
}

/** A field that the row lacks, because the proto gained it later, reads as its zero value. */
export function fromStored(
  fields: readonly Field[],
  stored: Stored,
  reach: Reach = "visible",
): Message {
  const message: Message = {};
  for (const field of fields) {
    const isHidden = (field.inputOnly && reach === "visible") || isSuperseded(field, stored);
    const value = isHidden ? undefined : cell(stored, field.column);
    message[field.property] = loadField(field, value, reach);
  }
  return message;
}

function isSuperseded(field: Field, stored: Stored): boolean {
  for (const column of rivalColumns(field).elder) if (cell(stored, column) != null) return true;
  return false;
}

function loadField(field: Field, value: unknown, reach: Reach): unknown {
  const { type, keyType, shape } = field;
  if (value === undefined || value === null) return zeroValue(field);
  if (shape === "single" || !Array.isArray(value)) return loadValue(type, value, reach);
  if (!keyType) return value.map((item) => loadValue(type, item, reach));
  return new Map(
    value.map((entry: Stored) => [
      loadValue(keyType, entry.key, reach),
      loadValue(type, entry.value, reach),
    ]),
  );
}

function loadValue(type: ValueType, value: unknown, reach: Reach): unknown {
  switch (type.kind) {
    case "enum":
      return type.storedNumbers.get(String(value)) ?? firstNumber(type);
    case "timestamp":
      return type.asText && value instanceof Date ? value.toISOString() : value;
    case "message":
      return isMessage(value) ? fromStored(type.message.fields, value, reach) : value;
    case "int64":
    case "uint64":
      // A decimal, or a number from before the field was widened.
      return typeof value === "bigint" ? value : BigInt(String(value));
    case "int32":
    case "uint32":
      // An instance with a newer proto may have widened the field.
      return Number(value);
    case "json":
      return loadJson(value);
    default:
      return value;
  }
}

function loadJson(stored: unknown): unknown {
  if (Array.isArray(stored)) {
    return Object.fromEntries(stored.map(({ key, value }: Stored) => [key, loadJson(value)]));
  }
  if (!isMessage(stored)) return stored;
  return Array.isArray(stored.list) ? stored.list.map(loadJson) : null;
}

/** A history of passwords would serve nobody: a rollback leaves them as they are. */
export function withoutInputOnly<Row extends Stored>(type: MessageType, stored: Row): Row {
  const copy: Stored = { ...stored };
  for (const { column, inputOnly, type: inner, shape } of type.fields) {
    const value = cell(stored, column);
    if (inputOnly) delete copy[column];
    if (inputOnly || inner.kind !== "message" || !value) continue;
    const clean = (item: unknown) => withoutInputOnly(inner.message, item as Stored);
    if (!Array.isArray(value)) copy[column] = clean(value);
    else if (shape === "list") copy[column] = value.map(clean);
    else copy[column] = value.map((entry: Stored) => ({ ...entry, value: clean(entry.value) }));
  }
  return copy as Row;
}

/** A list takes at least this much, known without looking at its elements. */
export function leastStoredBytes({ type }: Field, list: readonly unknown[]): number {
  const names = type.kind === "message" ? type.message.fields.map(({ column }) => column) : [];
  // In BSON every value has a byte for its type, and a name or an index with a terminator.
  return list.length * names.reduce((bytes, name) => bytes + name.length + 2, 4);
}
