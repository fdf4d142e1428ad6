/** Values on their way to the API's own code, and back from it. */

import { withDefaults } from "../aep/field-defaults.js";
import { fitValues } from "../aep/field-fit.js";
import {
  emptyMessage,
  isMessage,
  type Message,
  type MessageType,
  rivalsOf,
  sameValue,
  zeroValue,
} from "../aep/fields.js";
import { invalidFields } from "../aep/request-errors.js";
import type { Caller as Admitted } from "../call/access.js";
import type { Caller } from "../call/definition.js";
import type { Resource } from "../model/resources.js";

export const callerFor = ({ id, scopes, claims, tenant }: Admitted): Caller => ({
  id,
  scopes: [...scopes],
  claims,
  tenant: tenant?.path,
});

/** A copy: the code may change it, and may be run again on the original. */
export const lend = (type: MessageType, message: Message): Message =>
  withDefaults(type, copyOf(message) as Message);

/** `structuredClone` would copy the whole network buffer that a few bytes lie in. */
function copyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (value instanceof Date) return new Date(value);
  if (value instanceof Uint8Array) return Buffer.from(value);
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, copyOf(item)]));
  const copy: Message = { ...value };
  for (const key in copy) if (typeof copy[key] === "object") copy[key] = copyOf(copy[key]);
  return copy;
}

/** The fields that are given. What does not fit is the code's fault, and not its caller's. */
export function fitted(type: MessageType, given: unknown): Message {
  const { values, faults } = fitValues(type, given);
  if (faults.length > 0) throw new TypeError(invalidFields(faults).message);
  return values;
}

/** The members of `changed` that differ from those of `original`, with those that it has lost. */
export function differences(original: Message, changed: Message): Message {
  const different: [string, unknown][] = [];
  for (const name in changed) {
    if (!sameValue(original[name], changed[name])) different.push([name, changed[name]]);
  }
  for (const name in original) {
    if (!(name in changed) && original[name] !== undefined) different.push([name, undefined]);
  }
  return Object.fromEntries(different);
}

/** The engine's own fields are passed over, so that a resource that was read can be given back. */
export function withValues({ ownFields }: Resource, base: Message, values: Message): Message {
  const named = ownFields.filter(({ property }) => Object.hasOwn(values, property));
  const result = { ...base };
  for (const field of named.filter(({ property }) => values[property] !== undefined)) {
    for (const rival of rivalsOf(field)) result[rival.property] = undefined;
  }
  for (const { property } of named) result[property] = values[property];
  return result;
}

/** Fields that are left out are zero. */
export const responseFrom = (type: MessageType, given: unknown): Message =>
  withoutInputOnly(type, { ...emptyMessage(type), ...fitted(type, given ?? {}) });

/** A response may hold a resource just as `tx` gave it. */
function withoutInputOnly({ fields }: MessageType, message: Message): Message {
  for (const field of fields) {
    const { property, inputOnly, type } = field;
    const value = message[property];
    if (inputOnly) message[property] = zeroValue(field);
    if (inputOnly || type.kind !== "message") continue;
    const items = Array.isArray(value) || value instanceof Map ? [...value.values()] : [value];
    for (const item of items.filter(isMessage)) withoutInputOnly(type.message, item);
  }
  return message;
}
