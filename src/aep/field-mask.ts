/** Update masks (AEP-134, AEP-161): first checked against a type, then applied to a message. */

import { quote } from "./api-error.js";
import {
  emptyMessage,
  type Field,
  isMessage,
  isPopulated,
  type Message,
  type MessageType,
  nestedType,
  rivalsOf,
  type ValueType,
} from "./fields.js";
import { MAX_NESTING } from "./limits.js";
import { invalid } from "./request-errors.js";

/** A chain of fields from the resource down; if the last is a map or a `Struct`, perhaps a key. */
export interface MaskPath {
  fields: readonly Field[];
  key?: string;
  /** True where `*` stands for the field, and the caller did not name it. */
  isImplied?: boolean;
  /** Only these parts of the value are set, and it is made if there is none. No text spells it. */
  within?: readonly MaskPath[] | undefined;
}

/** A request that came as a merge patch has its mask here, which says more than `update_mask`. */
export const PATCH_MASK = Symbol("the mask of a merge patch");
export type Patch = Message & { [PATCH_MASK]?: MaskPath[] };

export const allFields = (type: MessageType): MaskPath[] =>
  type.fields
    .filter((field) => !field.outputOnly)
    .map((field) => ({ fields: [field], isImplied: true }));

/** What an absent mask means: every field that the message would put on the wire. */
export function populatedFields(type: MessageType, message: Message): MaskPath[] {
  return type.fields.flatMap((field): MaskPath[] => {
    const value = message[field.property];
    if (field.outputOnly || !isPopulated(field, value)) return [];
    const nested = nestedType(field);
    if (!nested || !isMessage(value)) return [{ fields: [field] }];
    const inner = populatedFields(nested, value);
    if (inner.length === 0) return [{ fields: [field], within: [] }];
    return inner.map((path) => ({ ...path, fields: [field, ...path.fields] }));
  });
}

/** `*` names every field. Output-only paths are dropped, so a read resource can be sent back. */
export function checkMask(type: MessageType, paths: readonly string[]): MaskPath[] {
  if (paths.length === 1 && paths[0] === "*") return allFields(type);
  return [...new Set(paths)]
    .map((path) => checkPath(type, path))
    .filter(({ fields }) => !fields.some((field) => field.outputOnly));
}

/** A map key as a mask spells it: in backticks, so that it may hold any character. */
export const quoteMapKey = (key: string): string => `\`${key.replaceAll("`", "``")}\``;

function checkPath(root: MessageType, path: string): MaskPath {
  const refuse = (why: string): Error =>
    invalid("INVALID_MASK", `The update_mask path ${quote(path)} ${why}.`);
  if (path === "*") throw refuse("must be the only path");
  const names = path.split(".");
  const fields: Field[] = [];
  let type: MessageType | undefined = root;
  for (const [depth, name] of names.entries()) {
    const outer = fields.at(-1);
    const rest = (): string => names.slice(depth).join(".");
    if (outer?.shape === "map") return { fields, key: unquoteMapKey(rest()) };
    if (outer?.shape === "list") throw refuse(`reaches into a list; replace all of ${outer.name}`);
    if (outer?.type.kind === "json" && outer.type.holds !== "array") {
      if (rest() === name || isQuoted(rest())) return { fields, key: unquoteMapKey(rest()) };
      throw refuse(`reaches too far; name a member of ${outer.name}, which is then merged`);
    }
    const field: Field | undefined = type?.byName.get(name);
    if (!field || depth >= MAX_NESTING) throw refuse(`names no field of ${root.fullName}`);
    fields.push(field);
    type = nestedType(field);
  }
  return { fields };
}

const isQuoted = (key: string): boolean => /^`.*`$/s.test(key);

export const unquoteMapKey = (key: string): string =>
  isQuoted(key) ? key.slice(1, -1).replaceAll("``", "`") : key;

/** A copy of `target` that has the masked fields of `source`. Neither argument is changed. */
export function applyMask(target: Message, source: Message, mask: readonly MaskPath[]): Message {
  const result = { ...target };
  const nestedMasks = new Map<Field, MaskPath[]>();
  for (const { fields, key, within } of mask) {
    const [field, ...rest] = fields;
    if (!field) continue;
    const inner = rest.length === 0 && key === undefined ? within : [{ fields: rest, key, within }];
    if (!inner) {
      result[field.property] = source[field.property];
      continue;
    }
    const paths = nestedMasks.get(field) ?? [];
    for (const path of inner) paths.push(path);
    nestedMasks.set(field, paths);
  }
  for (const [field, paths] of nestedMasks) {
    const { property } = field;
    result[property] = merge(field.type, result[property], source[property], paths);
  }
  for (const { fields } of mask) if (fields[0]?.oneof) clearRivals(fields[0], source, result);
  return result;
}

/** To set one member of a oneof unsets the others. A source that sets two is refused later. */
function clearRivals(field: Field, source: Message, result: Message): void {
  if (source[field.property] === undefined) return;
  for (const { property } of rivalsOf(field)) result[property] = source[property];
}

type Mask = readonly MaskPath[];

function merge(type: ValueType, target: unknown, source: unknown, mask: Mask): unknown {
  if (target instanceof Map && source instanceof Map) return mergeMap(type, target, source, mask);
  if (type.kind === "json") return mergeMembers(target, source, mask);
  if (type.kind !== "message" || (target === undefined && source === undefined)) return target;
  const orEmpty = (value: unknown) => (isMessage(value) ? value : emptyMessage(type.message));
  return applyMask(orEmpty(target), orEmpty(source), mask);
}

type Entries = Map<unknown, unknown>;

/** Sets each masked key that the source has, and removes each that it lacks. */
function mergeMap(type: ValueType, target: Entries, source: Entries, mask: Mask): Entries {
  const masked = new Map(mask.map(({ key, within }) => [key, within]));
  const result = new Map([...target].filter(([key]) => !masked.has(String(key))));
  for (const [key, value] of source) {
    if (!masked.has(String(key))) continue;
    const within = masked.get(String(key));
    result.set(key, within ? merge(type, target.get(key), value, within) : value);
  }
  return result;
}

/** A masked member that the source lacks is removed. */
function mergeMembers(target: unknown, source: unknown, mask: Mask): unknown {
  if (!isMessage(target) && !isMessage(source)) return target;
  const given = new Map(isMessage(source) ? Object.entries(source) : []);
  return mergePatch(target, Object.fromEntries(mask.map(({ key = "" }) => [key, given.get(key)])));
}

/** RFC 7396, except that a null stays if it is there already, so that JSON can be sent back. */
function mergePatch(target: unknown, patch: unknown): unknown {
  if (!isMessage(patch)) return patch;
  const members = new Map(isMessage(target) ? Object.entries(target) : []);
  for (const [key, value] of Object.entries(patch)) {
    if (value === undefined || (value === null && members.get(key) !== null)) members.delete(key);
    else members.set(key, mergePatch(members.get(key), value));
  }
  return Object.fromEntries(members);
}
