/**
 * What an update changed, in the parts that are undone one by one. Each field of a message, and
 * each entry of a map or a `Struct`, is a part. Anything else, a list too, is one value.
 */

import { quoteMapKey } from "./field-mask.js";
import type { Field, Message } from "./fields.js";
import { emptyMessage, isMessage, nestedType, rivalsOf, sameValue } from "./fields.js";
import { groupBy } from "./groups.js";

export interface Difference {
  /** From the resource down. */
  fields: readonly Field[];
  /** Of an entry in the last of the fields. */
  key?: unknown;
  before: unknown;
  after: unknown;
  /** A message or a `Struct` came or went. Its value here is empty: its parts have their own. */
  isPresence?: boolean;
}

type Entries = Map<unknown, unknown>;

/** Undefined unless the value is a map or a `Struct`, or an unset one. */
function entriesOf(field: Field, value: unknown): Entries | undefined {
  if (field.shape === "map") return (value as Entries | undefined) ?? new Map();
  if (field.shape === "list" || field.type.kind !== "json") return undefined;
  if (value === undefined) return new Map();
  return isMessage(value) ? new Map(Object.entries(value)) : undefined;
}

const fromEntries = (field: Field, entries: Entries): unknown =>
  field.shape === "map" ? entries : Object.fromEntries(entries as Map<string, unknown>);

function emptyOf(field: Field): Message {
  const type = nestedType(field);
  return type ? emptyMessage(type) : {};
}

const changedKeys = (before: Entries, after: Entries): unknown[] =>
  [...new Set([...before.keys(), ...after.keys()])].filter(
    (key) => !sameValue(before.get(key), after.get(key)),
  );

export function differencesOf(
  fields: readonly Field[],
  before: Message,
  after: Message,
  outer: readonly Field[] = [],
): Difference[] {
  return fields.flatMap((field): Difference[] => {
    const [was, is] = [before[field.property], after[field.property]];
    if (sameValue(was, is)) return [];
    const path = [...outer, field];
    const parts = partsOf(field, was, is, path);
    if (!parts) return [{ fields: path, before: was, after: is }];
    if (was !== undefined && is !== undefined) return parts;
    const empty = (value: unknown) => (value === undefined ? undefined : emptyOf(field));
    return [...parts, { fields: path, before: empty(was), after: empty(is), isPresence: true }];
  });
}

function partsOf(field: Field, was: unknown, is: unknown, fields: readonly Field[]) {
  const type = nestedType(field);
  const whole = (value: unknown) => (isMessage(value) ? value : emptyOf(field));
  if (type) return differencesOf(type.fields, whole(was), whole(is), fields);
  const [before, after] = [entriesOf(field, was), entriesOf(field, is)];
  if (!before || !after) return undefined;
  return changedKeys(before, after).map((key) => ({
    fields,
    key,
    before: before.get(key),
    after: after.get(key),
  }));
}

/** Both messages without what they have in common. They still have the same differences. */
export function pruned(
  fields: readonly Field[],
  before: Message,
  after: Message,
): [Message, Message] {
  const pair: [Message, Message] = [{}, {}];
  for (const field of fields) {
    const { property } = field;
    if (sameValue(before[property], after[property])) continue;
    [pair[0][property], pair[1][property]] = prunedValues(field, before[property], after[property]);
  }
  return pair;
}

function prunedValues(field: Field, was: unknown, is: unknown): [unknown, unknown] {
  if (was === undefined || is === undefined) return [was, is];
  const type = nestedType(field);
  if (type) return pruned(type.fields, was as Message, is as Message);
  const [before, after] = [entriesOf(field, was), entriesOf(field, is)];
  if (!before || !after) return [was, is];
  const keys = new Set(changedKeys(before, after));
  const keep = (all: Entries) =>
    fromEntries(field, new Map([...all].filter(([key]) => keys.has(key))));
  return [keep(before), keep(after)];
}

/** A copy of the message in which these parts have their earlier values. */
export function reverted(message: Message, parts: readonly Difference[], depth = 0): Message {
  const result = { ...message };
  for (const [field, own] of groupBy(parts, ({ fields }) => fields[depth])) {
    if (!field) continue;
    const value = revertedValue(field, result[field.property], own, depth);
    result[field.property] = value;
    if (value === undefined) continue;
    for (const rival of rivalsOf(field)) result[rival.property] = undefined;
  }
  return result;
}

function revertedValue(field: Field, now: unknown, parts: Difference[], depth: number): unknown {
  const itself = parts.find(({ fields, key }) => fields.length === depth + 1 && key === undefined);
  if (itself && !itself.isPresence) return itself.before;
  const inner = parts.filter((part) => part !== itself);
  const value = nestedType(field)
    ? reverted(isMessage(now) ? now : emptyOf(field), inner, depth + 1)
    : revertedEntries(field, now, inner);
  if (!field.hasPresence || !sameValue(value, emptyOf(field))) return value;
  // An empty one is there only if it was before the change, or if the change had no say in that.
  return (itself ? itself.before : now) === undefined ? undefined : value;
}

function revertedEntries(field: Field, now: unknown, parts: Difference[]): unknown {
  const entries: Entries = new Map(entriesOf(field, now));
  for (const { key, before } of parts) {
    if (before === undefined) entries.delete(key);
    else entries.set(key, before);
  }
  return fromEntries(field, entries);
}

/** As an update mask spells it. No two parts of a resource have the same. */
export function nameOfPart({ fields, key }: Difference): string {
  const name = fields.map((field) => field.name).join(".");
  if (key === undefined) return name;
  return `${name}.${/^[\w-]+$/.test(String(key)) ? key : quoteMapKey(String(key))}`;
}

/** Whether taking `earlier` back would destroy something that `later`, another part, has done. */
export function collides(earlier: Difference, later: Difference): boolean {
  const fork = earlier.fields.findIndex((field, depth) => field !== later.fields[depth]);
  const [mine, theirs] = [earlier.fields[fork], later.fields[fork]];
  if (mine && theirs) return mine.oneof !== undefined && mine.oneof === theirs.oneof;
  const length = ({ fields, key }: Difference) => fields.length + Number(key !== undefined);
  if (length(earlier) === length(later)) return earlier.key === later.key;
  if (length(earlier) < length(later)) return !earlier.isPresence;
  // To make the message that a part is in does nothing to that part.
  return !(later.isPresence && later.after !== undefined);
}
