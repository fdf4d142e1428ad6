/** What the messages of a resource must look like for the engine to store and serve them. */

import type { DescMessage } from "@bufbuild/protobuf";
import type { Field, MessageType } from "../aep/fields.js";
import { messageType } from "./message-types.js";
import type { Collection, Resource } from "./resources.js";
import { unservable } from "./unservable.js";

/** The fields that the engine fills, with their types. */
export const SYSTEM_FIELDS: ReadonlyMap<string, string> = new Map([
  ["path", "string"],
  ["uid", "string"],
  ["create_time", "timestamp"],
  ["update_time", "timestamp"],
  ["etag", "string"],
]);

export const DELETION_FIELDS: ReadonlyMap<string, string> = new Map([
  ["original_path", "string"],
  ["deletion_id", "string"],
  ["delete_time", "timestamp"],
  ["expire_time", "timestamp"],
  ["deleter", "string"],
]);

export function checkResourceShape({ live, deleted, revisions, ownFields }: Resource): void {
  checkStorable(live.descriptor, new Set());
  const reserved = ownFields.find(({ name }) => name.startsWith("_") || DELETION_FIELDS.has(name));
  if (reserved) throw unservable(live.type.fullName, `the name ${reserved.name} is reserved`);
  requireFields(live.type, SYSTEM_FIELDS);
  const writable = live.type.fields.find((f) => SYSTEM_FIELDS.has(f.name) && !f.outputOnly);
  if (writable) throw unservable(live.type.fullName, `mark ${writable.name} as OUTPUT_ONLY`);
  if (deleted) {
    const mirrored = live.type.fields.map((field) => [field.name, describe(field)] as const);
    const segments = [...live.segments.slice(0, -1), `deleted-${live.segments.at(-1)}`];
    requireExactly(deleted, segments, new Map([...mirrored, ...DELETION_FIELDS]));
  }
  if (revisions) {
    const fields = new Map([
      ["path", "string"],
      ["resource", live.type.fullName],
      ["create_time", "timestamp"],
      ["aliases", "repeated string"],
    ]);
    requireExactly(revisions, [...live.segments, "revisions"], fields);
  }
}

function checkStorable(message: DescMessage, seen: Set<DescMessage>): void {
  if (seen.has(message)) return;
  seen.add(message);
  if (message.oneofs.length > 0)
    throw unservable(message.typeName, "a resource cannot hold a oneof");
  for (const field of messageType(message).fields) {
    const kinds = [field.type.kind, field.keyType?.kind];
    const kind = kinds.find((one) => one === "uint64" || one === "mask" || one === "any");
    if (kind) throw unservable(message.typeName, `${field.name} is of the unstorable type ${kind}`);
    if (field.outputOnly && seen.size > 1) {
      throw unservable(message.typeName, `${field.name} is nested, so it cannot be OUTPUT_ONLY`);
    }
  }
  for (const field of message.fields) if (field.message) checkStorable(field.message, seen);
}

/** A field's type, much as a proto spells it. */
export function describe({ type, shape, keyType, hasPresence }: Field): string {
  const name = type.kind === "message" ? type.message.fullName : type.kind;
  if (shape === "map") return `map<${keyType?.kind}, ${name}>`;
  if (shape === "list") return `repeated ${name}`;
  const isScalar = !["message", "timestamp", "duration", "mask", "any"].includes(type.kind);
  return hasPresence && isScalar ? `optional ${name}` : name;
}

export function requireFields(type: MessageType, expected: ReadonlyMap<string, string>): void {
  for (const [name, wanted] of expected) {
    const field = type.byName.get(name);
    if (!field || describe(field) !== wanted) {
      throw unservable(type.fullName, `it needs the field \`${wanted} ${name}\``);
    }
  }
}

/** A field beyond the expected ones would be accepted and then ignored. */
export function refuseOtherFields(type: MessageType, known: ReadonlyMap<string, string>): void {
  const other = type.fields.find((field) => known.get(field.name) !== describe(field));
  if (other) {
    throw unservable(
      type.fullName,
      `the engine has no use for \`${describe(other)} ${other.name}\``,
    );
  }
}

function requireExactly(
  { type, segments }: Collection,
  expectedSegments: readonly string[],
  fields: ReadonlyMap<string, string>,
): void {
  if (segments.join() !== expectedSegments.join()) {
    throw unservable(type.fullName, `its pattern must be ${expectedSegments.join("/{…}/")}/{…}`);
  }
  requireFields(type, fields);
  refuseOtherFields(type, fields);
}
