/**
 * The record of the shape in which a database's rows were written. Fields and enum values are
 * known by their numbers, and each is stored for ever under the first name that it had there, so a
 * rename rewrites no row, and instances of the old and the new proto read each other's rows.
 *
 * Release 0.2 reads and writes this record too. It knows neither `isInputOnly` nor `lastServed`,
 * and drops them, so where they are absent nothing is known.
 */

import { createHash } from "node:crypto";
import type { EnumType, Field, MessageType, ValueType } from "../../aep/fields.js";
import { SYSTEM_FIELDS } from "../../model/checks/resource-shape.js";
import { descriptorOf } from "../../model/messages/types.js";
import { collectionsOf, type Resource, type Role } from "../../model/resources.js";
import { tableOf } from "../rows/layout.js";

/** A field of a message, or a value of an enum. */
export interface Member {
  number: number;
  /** The latest name in the proto. */
  name: string;
  column: string;
  /** Such as `repeated message`; `value` in an enum. */
  type: string;
  /** The index of its message or enum among the types. */
  of?: number | undefined;
  oneof?: string | undefined;
  isInputOnly?: boolean | undefined;
  /** Its number was reserved. Its column stays taken, and is read again if it comes back. */
  isRetired?: boolean | undefined;
}

export interface TypeRecord {
  name: string;
  /** Every one that it has ever had, the oldest first. */
  members: Member[];
  /** The numbers that it had in the protos of the latest start. */
  lastServed?: number[] | undefined;
}

export interface ResourceRecord {
  /** Such as `library.example.com`. Several APIs may share a database. */
  api: string;
  singular: string;
  tables: { live: string } & Partial<Record<Role, string>>;
  /** The live table of its parent. */
  parent?: string | undefined;
  isOutside: boolean;
  isSingleton?: true | undefined;
  /** The index of its message among the types. */
  type: number;
}

export interface Shape {
  types: TypeRecord[];
  resources: ResourceRecord[];
}

export type StoredType = MessageType | EnumType;

/** A member as the proto now declares it. */
export interface Declared extends Omit<Member, "column" | "of" | "isRetired"> {
  field?: Field;
  inner?: StoredType | undefined;
}

/** Every message and enum that a row can hold, in an order that only the protos decide. */
export function declaredTypes(resources: readonly Resource[]): Map<StoredType, Declared[]> {
  const types = new Map<StoredType, Declared[]>();
  function membersOf(type: StoredType): Declared[] {
    if ("kind" in type) {
      // Of several aliases, the record has the last.
      const names = new Map(descriptorOf(type).values.map(({ number, name }) => [number, name]));
      return [...names].map(([number, name]) => ({ number, name, type: "value" }));
    }
    // The engine's own fields go by name, which is why a proto may leave them out.
    const isResource = resources.some(({ live }) => live.type === type);
    return type.fields.filter(({ name }) => !(isResource && SYSTEM_FIELDS.has(name))).map(declare);
  }
  function add(type: StoredType | undefined): void {
    if (!type || types.has(type)) return;
    const members = membersOf(type);
    types.set(type, members);
    for (const { inner } of members) add(inner);
  }
  for (const { live } of resources) add(live.type);
  return types;
}

function declare(field: Field): Declared {
  const { number, name, type, shape, keyType } = field;
  const kind = type.kind === "json" ? `JSON ${type.holds}` : type.kind;
  const spelled = { single: kind, list: `repeated ${kind}`, map: `map<${keyType?.kind}, ${kind}>` };
  const marks = { oneof: field.oneof?.name, isInputOnly: field.inputOnly || undefined };
  return { number, name, type: spelled[shape], ...marks, field, inner: storedTypeOf(type) };
}

function storedTypeOf(type: ValueType): StoredType | undefined {
  if (type.kind === "message") return type.message;
  return type.kind === "enum" ? type : undefined;
}

export function recordOf(resource: Resource, type: number): ResourceRecord {
  const { singular, parent, isOutside, live } = resource;
  const tables = Object.fromEntries(collectionsOf(resource).map((one) => [one.role, tableOf(one)]));
  return {
    api: live.typeName.replace(/\/.*/, ""),
    singular,
    tables: { ...tables, live: tableOf(live) },
    parent: parent && tableOf(parent.live),
    isOutside,
    isSingleton: resource.isSingleton || undefined,
    type,
  };
}

/** Tells one version of the protos from another. Release 0.2 must arrive at the same text. */
export function digestOf(resources: readonly Resource[]): string {
  const declared = declaredTypes(resources);
  const order = [...declared.keys()];
  const types = [...declared].map(([type, members]) => ({
    name: descriptorOf(type).typeName,
    members: members.map(({ number, name, type, oneof, inner }) => {
      return { number, name, type, oneof, column: name, of: inner && order.indexOf(inner) };
    }),
  }));
  const records = resources.map((one) => recordOf(one, order.indexOf(one.live.type)));
  const text = JSON.stringify({ types, resources: records });
  return createHash("sha256").update(text).digest("base64url");
}

/** Release 0.2 let a number be used again, so a record may have it more than once. */
export function counterpart({ number, name }: Declared, { members }: TypeRecord) {
  const numbered = members.filter((old) => old.number === number);
  const namesake = numbered.findLast((old) => old.name === name);
  return numbered.find(({ isRetired }) => !isRetired) ?? namesake ?? numbered[0];
}
