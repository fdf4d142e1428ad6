/** Strict proto3 JSON to messages. It gathers every mistake, each with the path of its field. */

import type { JsonValue } from "@bufbuild/protobuf";
import { abbreviate } from "../aep/api-error.js";
import {
  emptyMessage,
  type Field,
  isMessage,
  type Message,
  type MessageType,
  rivalsOf,
  takesNull,
  type ValueType,
  zeroValue,
} from "../aep/fields.js";
import { invalidFields, type Violation } from "../aep/request-errors.js";
import { readerOf } from "./scalars.js";

/** More than an error shows; a body may hold far more, and they need not all be found. */
const ENOUGH_VIOLATIONS = 50;

export class JsonReader {
  private readonly violations: Violation[] = [];

  report(field: string, description: string): undefined {
    this.violations.push({ field: abbreviate(field).toWellFormed(), description });
    if (this.violations.length >= ENOUGH_VIOLATIONS) this.finish();
  }

  finish(): void {
    if (this.violations.length > 0) throw invalidFields(this.violations);
  }

  message(type: MessageType, json: Message, prefix = ""): Message {
    const message = emptyMessage(type);
    const given = new Set<Field>();
    for (const [name, value] of Object.entries(json)) {
      const field = type.byName.get(name);
      const at = prefix + name;
      if (!field) this.report(at, `is not a field of ${type.fullName}`);
      else if (given.has(field)) this.report(at, "is given twice");
      else message[field.property] = this.field(field, value, at);
      if (field) given.add(field);
    }
    for (const field of given) if (field.oneof) this.checkRivals(field, message, prefix);
    return message;
  }

  private checkRivals(field: Field, message: Message, prefix: string): void {
    const isSet = ({ property, outputOnly }: Field) =>
      !outputOnly && message[property] !== undefined;
    const rival = isSet(field) && rivalsOf(field).find(isSet);
    if (rival) this.report(prefix + field.name, `cannot be set together with ${rival.name}`);
  }

  field(field: Field, json: unknown, at: string): unknown {
    const { type, keyType, shape } = field;
    if (json === null && !(takesNull(type) && shape === "single")) return zeroValue(field);
    if (shape === "single") return this.value(type, json, at);
    if (!keyType) {
      if (!Array.isArray(json)) return this.report(at, "must be a list");
      return json.map((item, index) => this.value(type, item, `${at}[${index}]`));
    }
    if (!isMessage(json)) return this.report(at, "must be an object");
    // In a merge patch, null removes a key: the mask names it, and the map lacks it.
    const entries = Object.entries(json).filter(([, item]) => item !== null || takesNull(type));
    return new Map(
      entries.map(([key, item]) => [
        this.value(keyType, fromText(keyType, key), `${at}[${key}]`),
        this.value(type, item, `${at}[${key}]`),
      ]),
    );
  }

  private value(type: ValueType, json: unknown, at: string): unknown {
    if (type.kind === "message") {
      return isMessage(json)
        ? this.message(type.message, json, `${at}.`)
        : this.report(at, "must be an object");
    }
    if (type.kind === "json") {
      if (type.holds === "anything") return json;
      const fits = type.holds === "array" ? Array.isArray(json) : isMessage(json);
      return fits ? json : this.report(at, `must be an ${type.holds}`);
    }
    if (json === null && takesNull(type)) return 0;
    const [expected, read] = readerOf(type);
    try {
      if (json !== null) return read(json as JsonValue);
    } catch {
      // The library's message names its own wrapper type, not the caller's field.
    }
    return this.report(at, `must be ${expected}`);
  }
}

/** A query parameter or a map key is always text. JSON's own readers take numbers in quotes. */
export function fromText(type: ValueType, text: string): unknown {
  if (type.kind !== "bool") return text;
  // Python and PowerShell spell it True.
  if (/^(true|1)$/i.test(text)) return true;
  return /^(false|0)$/i.test(text) ? false : text;
}

/** One spelling of a map's key, which may come as `+1` or `True`. */
export function keyText(type: ValueType, text: string): string {
  if (type.kind === "message" || type.kind === "json") return text;
  const [, read] = readerOf(type);
  try {
    return String(read(fromText(type, text) as JsonValue));
  } catch {
    // No entry has it, so there is none to remove.
    return text;
  }
}
