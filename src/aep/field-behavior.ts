/** What the values of a resource must satisfy before they are stored (AEP-203). */

import { abbreviate } from "./api-error.js";
import {
  type Field,
  isMessage,
  type Message,
  type MessageType,
  rivalsOf,
  sameValue,
  scalarZero,
  type ValueType,
} from "./fields.js";
import { MAX_NESTING } from "./limits.js";
import { invalidFields, nestedTooDeeply, type Violation } from "./request-errors.js";

const EARLIEST_TIME = Date.parse("0001-01-01T00:00:00Z");
const LATEST_TIME = Date.parse("9999-12-31T23:59:59.999Z");
const LONGEST_SECONDS = 315_576_000_000;

/**
 * Reports every bad field at once. `before` is the resource that an update would replace. It may
 * be older than a rule, so a value that stays as it was is not held against the update.
 */
export function checkResource(type: MessageType, resource: Message, before?: Message): void {
  const violations: Violation[] = [];

  function checkMessage(of: MessageType, message: Message, old: unknown, trail: string[]): void {
    if (trail.length > MAX_NESTING) throw nestedTooDeeply("The resource");
    for (const field of of.fields) {
      if (field.outputOnly) continue;
      const value = message[field.property];
      const oldValue = isMessage(old) ? old[field.property] : undefined;
      if (isMessage(old) && sameValue(value, oldValue)) continue;
      if (lacksRequired(field, value)) report(trail, field.name, "is required");
      if (field.immutable && isMessage(old) && !mayBecome(field, oldValue, value)) {
        report(trail, field.name, "cannot change after creation");
      }
      if (field.oneof && value !== undefined) {
        const rival = rivalsOf(field).find(({ property }) => message[property] !== undefined);
        if (rival) report(trail, field.name, `cannot be set together with ${rival.name}`);
      }
      if (field.shape !== "single" && (Array.isArray(value) || value instanceof Map)) {
        for (const [key, item] of value.entries()) {
          if (item !== undefined && sameValue(item, elementAt(oldValue, key))) continue;
          checkValue(field, item, undefined, trail, `${field.name}[${key}]`);
        }
      } else if (value !== undefined) {
        checkValue(field, value, oldValue, trail, field.name);
      }
    }
  }

  function checkValue(
    field: Field,
    value: unknown,
    old: unknown,
    trail: string[],
    at: string,
  ): void {
    if (field.type.kind === "message" && isMessage(value)) {
      checkMessage(field.type.message, value, old, [...trail, at]);
    } else if (!isInRange(field.type, value, trail.length)) {
      report(trail, at, `is not a valid ${field.type.kind} value`);
    }
  }

  function report(trail: string[], name: string, description: string): void {
    violations.push({ field: abbreviate([...trail, name].join(".")), description });
  }

  checkMessage(type, resource, before, []);
  if (violations.length > 0) throw invalidFields(violations);
}

/** `false`, `0` and an empty list are values: proto3 cannot tell them from absent. */
export const isMissing = (value: unknown): boolean =>
  value === undefined || value === "" || (value instanceof Uint8Array && value.length === 0);

export const lacksRequired = ({ required, mustBeSet }: Field, value: unknown): boolean =>
  required ? isMissing(value) : mustBeSet && value === undefined;

/** The two changes of an immutable field that replace no value. */
function mayBecome(field: Field, old: unknown, value: unknown): boolean {
  // Only a resource that is older than the field can lack it.
  if (lacksRequired(field, old)) return true;
  // Release 0.2 stored a zero for an unset scalar of proto2 or an edition.
  const mayBeUnset = field.unsetAs !== undefined && sameValue(old, scalarZero(field.type));
  return mayBeUnset && value === undefined;
}

function elementAt(elements: unknown, key: unknown): unknown {
  if (elements instanceof Map) return elements.get(key);
  return Array.isArray(elements) ? elements[Number(key)] : undefined;
}

/** The binary format can carry values that JSON cannot, and both must be able to read them. */
export function isInRange(type: ValueType, value: unknown, depth: number): boolean {
  if (type.kind === "json") return isJson(value, depth + 1);
  if (type.kind === "enum") return type.names.has(Number(value));
  if (value instanceof Date) return +value >= EARLIEST_TIME && +value <= LATEST_TIME;
  if (type.kind !== "duration" || !isMessage(value)) return true;
  const seconds = Number(value.seconds);
  const nanos = Number(value.nanos);
  return Math.abs(seconds) <= LONGEST_SECONDS && Math.abs(nanos) < 1e9 && seconds * nanos >= 0;
}

function isJson(value: unknown, depth: number): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  if (typeof value === "string") return value.isWellFormed();
  if (typeof value !== "object" || value === null) return value !== undefined;
  if (depth >= MAX_NESTING) throw nestedTooDeeply("The resource");
  return Object.entries(value).every(
    ([key, item]) => key.isWellFormed() && isJson(item, depth + 1),
  );
}
