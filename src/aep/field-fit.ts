/** Holds a plain object from an API's own code to a message type: names, types and ranges. */

import { isInRange } from "./field-behavior.js";
import {
  emptyMessage,
  type Field,
  type Message,
  type MessageType,
  rivalsOf,
  type ValueType,
  zeroValue,
} from "./fields.js";
import { MAX_NESTING } from "./limits.js";
import type { Violation } from "./request-errors.js";

interface Fit {
  /** Only the fields that were given, each whole and as the engine holds it. */
  values: Message;
  /** Unless there are none, `values` must not be used. They quote no value. */
  faults: Violation[];
}

/** `undefined` and `null` unset a field, and so does leaving it out of an inner message. */
export function fitValues(type: MessageType, given: unknown): Fit {
  const fitter = new Fitter();
  return { values: fitter.message(type, given, []), faults: fitter.faults };
}

class Fitter {
  readonly faults: Violation[] = [];

  message(type: MessageType, given: unknown, trail: string[]): Message {
    const values: Message = {};
    if (!isRecord(given) || trail.length > MAX_NESTING) {
      const why = isRecord(given) ? "is nested too deeply" : "must be an object";
      this.report(trail.length > 0 ? trail : [type.fullName], why);
      return values;
    }
    for (const [name, value] of Object.entries(given)) {
      const field = type.byName.get(name);
      const at = [...trail, name];
      if (!field) this.report(at, `is not a field of ${type.fullName}`);
      else if (field.property !== name) this.report(at, `must be spelled ${field.property}`);
      else values[name] = this.field(field, value, trail);
    }
    const isSet = ({ property }: Field) =>
      Object.hasOwn(values, property) && values[property] !== undefined;
    for (const field of type.fields.filter(isSet)) {
      const rival = rivalsOf(field).find(isSet);
      if (rival) this.report([...trail, field.property], `cannot be set with ${rival.property}`);
    }
    return values;
  }

  private field(field: Field, given: unknown, trail: string[]): unknown {
    const { type, keyType, shape, property } = field;
    const at = (suffix = "") => [...trail, property + suffix];
    const keepsNull = shape === "single" && type.kind === "json" && type.holds === "anything";
    if (given === undefined || (given === null && !keepsNull)) return zeroValue(field);
    if (shape === "single") return this.value(type, given, at());
    if (!keyType) {
      if (!Array.isArray(given)) return this.report(at(), "must be an array");
      return Array.from(given, (item, index) => this.value(type, item, at(`[${index}]`)));
    }
    if (!(given instanceof Map)) return this.report(at(), "must be a Map");
    return new Map(
      [...given].map(([key, item]) => [
        this.value(keyType, key, at("'s key")),
        this.value(type, item, at(`[${String(key)}]`)),
      ]),
    );
  }

  private value(type: ValueType, given: unknown, at: string[]): unknown {
    if (type.kind === "message") {
      return { ...emptyMessage(type.message), ...this.message(type.message, given, at) };
    }
    const [expected, value] = formOf(type, given, at.length);
    const fits = value !== undefined && isInRange(type, value, at.length - 1);
    return fits ? value : this.report(at, `must be ${expected}`);
  }

  private report(at: string[], description: string): undefined {
    this.faults.push({ field: at.join("."), description });
  }
}

/** What the value must be, in words, and the engine's form of it if it is that. */
function formOf(
  type: Exclude<ValueType, { kind: "message" }>,
  given: unknown,
  depth: number,
): [expected: string, value: unknown] {
  const keptIf = (fits: boolean) => (fits ? given : undefined);
  switch (type.kind) {
    case "string":
      return ["a string of valid Unicode", keptIf(isText(given))];
    case "bytes":
      return ["a Uint8Array", keptIf(given instanceof Uint8Array)];
    case "bool":
      return ["true or false", keptIf(typeof given === "boolean")];
    case "int32":
    case "uint32":
    case "int64":
    case "uint64":
      return [`an integer within ${type.kind}`, integer(type.kind, given)];
    case "float":
      return ["a 32-bit number", float(given)];
    case "double":
      return ["a number", keptIf(typeof given === "number")];
    case "enum":
      return [`one of ${[...type.names.keys()].join(", ")}`, integer("int32", given)];
    case "timestamp":
      if (type.asText) return ["a string", keptIf(isText(given))];
      return ["a Date of the years 1 to 9999", keptIf(given instanceof Date)];
    case "duration":
      return ["a duration, as { seconds, nanos }", duration(given)];
    case "mask":
      return ["an array of strings", keptIf(Array.isArray(given) && [...given].every(isText))];
    case "any":
      return ["{ typeUrl, value }", keptIf(isAny(given))];
    case "json": {
      const shapes = { object: isRecord(given), array: Array.isArray(given), anything: true };
      const expected = type.holds === "anything" ? "JSON" : `a JSON ${type.holds}`;
      return [expected, keptIf(shapes[type.holds] && isPlain(given, depth))];
    }
  }
}

/** A `Date`, a `Map` or a promise has no members of its own, and would pass for `{}`. */
const isRecord = (value: unknown): value is Message =>
  Object.prototype.toString.call(value) === "[object Object]";

const isText = (value: unknown): boolean => typeof value === "string" && value.isWellFormed();

const isAny = (given: unknown): boolean =>
  isRecord(given) && isText(given.typeUrl) && given.value instanceof Uint8Array;

function isPlain(json: unknown, depth: number): boolean {
  if (json === null || ["string", "number", "boolean"].includes(typeof json)) return true;
  if (depth >= MAX_NESTING || !(Array.isArray(json) || isRecord(json))) return false;
  const items = Array.isArray(json) ? [...json] : Object.values(json);
  return items.every((item) => isPlain(item, depth + 1));
}

/** A number will do for a `bigint`, and the other way round, as long as it is exact. */
function integer(kind: `${"u" | ""}int${32 | 64}`, given: unknown): number | bigint | undefined {
  if (typeof given !== "bigint" && !Number.isSafeInteger(given)) return undefined;
  const value = BigInt(given as number | bigint);
  const bits = kind.endsWith("64") ? 64 : 32;
  const wrapped = kind.startsWith("u") ? BigInt.asUintN(bits, value) : BigInt.asIntN(bits, value);
  if (wrapped !== value) return undefined;
  return bits === 64 ? value : Number(value);
}

function float(given: unknown): number | undefined {
  if (typeof given !== "number") return undefined;
  const value = Math.fround(given);
  return Number.isFinite(value) === Number.isFinite(given) ? value : undefined;
}

function duration(given: unknown): Message | undefined {
  if (!isRecord(given)) return undefined;
  const { seconds = 0, nanos = 0, ...others } = given;
  const value = { seconds: integer("int64", seconds), nanos: integer("int32", nanos) };
  const fits = Object.keys(others).length === 0 && !Object.values(value).includes(undefined);
  return fits ? value : undefined;
}
