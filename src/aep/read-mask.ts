/** Read masks (AEP-157): the fields of a resource that a caller wants to be sent. */

import { quote } from "./api-error.js";
import { unquoteMapKey } from "./field-mask.js";
import { type Field, isMessage, type Message, type MessageType, zeroValue } from "./fields.js";
import { MAX_NESTING } from "./limits.js";
import { invalid } from "./request-errors.js";

/** By a field's name, or a map's key: what is wanted inside it, or `true` for all of it. */
export type ReadMask = Map<string, ReadMask | true>;

/** Undefined for every field. */
export function parseReadMask(type: MessageType, paths: readonly string[]): ReadMask | undefined {
  if (paths.length === 0 || (paths.length === 1 && paths[0] === "*")) return undefined;
  const mask: ReadMask = new Map();
  for (const path of paths) add(mask, namesIn(type, path));
  return mask;
}

function add(mask: ReadMask, [name = "", ...rest]: string[]): void {
  const inner = mask.get(name) ?? new Map();
  if (inner === true) return;
  mask.set(name, rest.length === 0 || inner);
  if (rest.length > 0) add(inner, rest);
}

/** A path may lead through a list of messages, and end at one key of a map. */
function namesIn(root: MessageType, path: string): string[] {
  const refuse = (why: string): Error =>
    invalid("INVALID_MASK", `The read_mask path ${quote(path)} ${why}.`);
  if (path === "*") throw refuse("must be the only path");
  const parts = path.split(".");
  const names: string[] = [];
  let outer: Field | undefined;
  for (const [depth, part] of parts.entries()) {
    if (outer?.shape === "map") return [...names, unquoteMapKey(parts.slice(depth).join("."))];
    if (outer && outer.type.kind !== "message") throw refuse(`reaches too far; name ${outer.name}`);
    outer = (outer?.type.kind === "message" ? outer.type.message : root).byName.get(part);
    if (!outer || depth >= MAX_NESTING) throw refuse(`names no field of ${root.fullName}`);
    names.push(outer.name);
  }
  return names;
}

/** The other fields are zero, which the binary format does not send. */
export function maskMessage({ fields }: MessageType, message: Message, mask: ReadMask): Message {
  const result: Message = {};
  for (const field of fields) {
    const wanted = mask.get(field.name);
    const value = message[field.property];
    const kept = wanted instanceof Map ? maskValue(field, value, wanted) : value;
    result[field.property] = wanted ? kept : zeroValue(field);
  }
  return result;
}

function maskValue(field: Field, value: unknown, mask: ReadMask): unknown {
  if (value instanceof Map) return new Map([...value].filter(([key]) => mask.has(String(key))));
  if (Array.isArray(value)) return value.map((item) => maskValue(field, item, mask));
  const { type } = field;
  return type.kind === "message" && isMessage(value)
    ? maskMessage(type.message, value, mask)
    : value;
}

/** JSON spells zeros out, so there the other fields are left out. */
export function maskJson(json: unknown, mask: ReadMask | true): unknown {
  if (Array.isArray(json)) return json.map((item) => maskJson(item, mask));
  if (mask === true || !isMessage(json)) return json;
  return Object.fromEntries(
    Object.entries(json).flatMap(([name, value]) => {
      const wanted = mask.get(name);
      return wanted ? [[name, maskJson(value, wanted)]] : [];
    }),
  );
}
