/**
 * Keeps what a write has no say over (AEP-203): an output-only field at any depth, and an
 * input-only one that it leaves empty without naming it. A caller cannot read that value, so a
 * resource that it sends back must not wipe it.
 */

import type { MaskPath } from "./field-mask.js";
import {
  type Field,
  isMessage,
  isPopulated,
  type Message,
  type MessageType,
  rivalsOf,
  sameValue,
  typesWithin,
  zeroValue,
} from "./fields.js";
import { MAX_NESTING } from "./limits.js";
import { nestedTooDeeply } from "./request-errors.js";

/** Gives `after`, with what it may not change as it was `before`. */
type Guard = (before: Message, after: Message, mask: readonly MaskPath[]) => Message;

const guards = new WeakMap<MessageType, Guard>();

export function guardOf(type: MessageType): Guard {
  const guard = guards.get(type) ?? makeGuard(type);
  guards.set(type, guard);
  return guard;
}

function makeGuard(root: MessageType): Guard {
  const inner = root.fields
    .flatMap(({ type }) => (type.kind === "message" ? [...typesWithin(type.message)] : []))
    .flatMap(({ fields }) => fields);
  const isGuarded = (field: Field) => field.inputOnly || field.outputOnly;
  // A mask never has a top-level output-only field.
  if (!root.fields.some((field) => field.inputOnly) && !inner.some(isGuarded)) {
    return (_before, after) => after;
  }
  return (before, after, mask) => {
    return new Keeper(new Set(namesIn(mask, []))).message(root, before, after, []);
  };
}

const dotted = (fields: readonly Field[]): string => fields.map(({ name }) => name).join(".");

const namesIn = (mask: readonly MaskPath[], trail: readonly Field[]): string[] =>
  mask.flatMap(({ fields, isImplied, within }) => {
    const path = [...trail, ...fields];
    if (within) return namesIn(within, path);
    return isImplied ? [] : [dotted(path)];
  });

class Keeper {
  constructor(private readonly named: ReadonlySet<string>) {}

  message(type: MessageType, before: unknown, after: Message, trail: Field[]): Message {
    if (trail.length > MAX_NESTING) throw nestedTooDeeply("The resource");
    const result = { ...after };
    for (const field of type.fields) {
      const old = isMessage(before) ? before[field.property] : zeroValue(field);
      const value = after[field.property];
      const path = [...trail, field];
      if (this.keeps(field, after, path)) result[field.property] = old;
      else if (value !== old) result[field.property] = this.within(field, old, value, path);
    }
    return result;
  }

  private keeps(field: Field, after: Message, path: Field[]): boolean {
    if (!field.outputOnly && !field.inputOnly) return false;
    if (rivalsOf(field).some(({ property }) => after[property] !== undefined)) {
      if (after[field.property] === undefined) return false;
    }
    if (field.outputOnly) return true;
    return !isPopulated(field, after[field.property]) && !this.named.has(dotted(path));
  }

  private within({ type }: Field, old: unknown, value: unknown, path: Field[]): unknown {
    if (type.kind !== "message") return value;
    const keep = (before: unknown, after: unknown): unknown =>
      isMessage(after) ? this.message(type.message, before, after, path) : after;
    if (value instanceof Map && old instanceof Map) {
      return new Map([...value].map(([key, item]) => [key, keep(old.get(key), item)]));
    }
    if (!Array.isArray(value) || !Array.isArray(old)) return keep(old, value);
    // An element has no identity, so it inherits only from the very same one in its place.
    return value.map((item, index) =>
      sameValue(keep(old[index], item), old[index]) ? old[index] : keep(undefined, item),
    );
  }
}
