/** In proto2 and the editions a plain scalar may be unset, and then reads as its default. */

import {
  emptyMessage,
  type Field,
  isMessage,
  type Message,
  type MessageType,
  scalarZero,
  typesWithin,
} from "./fields.js";

const affected = new WeakMap<MessageType, boolean>();

/** Whether the type has such a field at any depth. */
export function hasDefaults(type: MessageType): boolean {
  const has =
    affected.get(type) ??
    [...typesWithin(type)].some(({ fields }) => fields.some((one) => one.unsetAs !== undefined));
  affected.set(type, has);
  return has;
}

/** The message as generated code reads it: `fill` gives each such field its value. */
export function withDefaults(
  type: MessageType,
  message: Message,
  fill: (field: Field) => unknown = ({ unsetAs }) => unsetAs,
): Message {
  if (!hasDefaults(type)) return message;
  const result = { ...message };
  for (const field of type.fields) {
    const { property, type: inner, unsetAs } = field;
    const value = message[property];
    if (value === undefined && unsetAs !== undefined) result[property] = fill(field);
    if (inner.kind !== "message") continue;
    const within = (item: unknown) =>
      isMessage(item) ? withDefaults(inner.message, item, fill) : item;
    if (value instanceof Map) {
      result[property] = new Map([...value].map(([key, item]) => [key, within(item)]));
    } else {
      result[property] = Array.isArray(value) ? value.map(within) : within(value);
    }
  }
  return result;
}

/**
 * What an answer has for a field that is unset. One that must be set may be so in a row that is
 * older than the field, or because it is input-only.
 */
export function standIn({ mustBeSet, unsetAs, type }: Field): unknown {
  if (!mustBeSet) return undefined;
  switch (type.kind) {
    case "message":
      return emptyMessage(type.message);
    case "timestamp":
      return unsetAs ?? new Date(0);
    case "duration":
      return { seconds: 0n, nanos: 0 };
    case "json":
      return { object: {}, array: [], anything: null }[type.holds];
    case "mask":
      return [];
    case "any":
      return { typeUrl: "", value: new Uint8Array() };
    default:
      return unsetAs ?? scalarZero(type);
  }
}
