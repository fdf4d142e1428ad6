/**
 * The record of the shape in which a database's rows were written. Fields and enum values are
 * known by their numbers, and each is stored for ever under the first name that it had there, so a
 * rename rewrites no row, and instances of the old and the new proto read each other's rows.
 */

import type { EnumType, Field, MessageType, ValueType } from "../../aep/fields.js";
import { SYSTEM_FIELDS } from "../../model/resource-shape.js";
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
  /** It has left the proto. Its column stays taken, and is read again if it comes back. */
  isRetired?: boolean | undefined;
}

export interface TypeRecord {
  name: string;
  members: Member[];
}

export interface ResourceRecord {
  /** Such as `library.example.com`. Several APIs may share a database. */
  api: string;
  singular: string;
  tables: { live: string } & Partial<Record<Role, string>>;
  /** The live table of its parent. */
  parent?: string | undefined;
  isOutside: boolean;
  /** The index of its message among the types. */
  type: number;
}

export interface Shape {
  types: TypeRecord[];
  resources: ResourceRecord[];
}

export type StoredType = MessageType | EnumType;

/** A member as the proto now declares it. */
export interface Declared extends Pick<Member, "number" | "name" | "type" | "oneof"> {
  field?: Field;
  inner?: StoredType | undefined;
}

/** Every message and enum that a row can hold, in an order that only the protos decide. */
export function declaredTypes(resources: readonly Resource[]): Map<StoredType, Declared[]> {
  const types = new Map<StoredType, Declared[]>();
  function membersOf(type: StoredType): Declared[] {
    if ("kind" in type) {
      return [...type.names].map(([number, name]) => ({ number, name, type: "value" }));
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
  const inner = storedTypeOf(type);
  return { number, name, type: spelled[shape], oneof: field.oneof?.name, field, inner };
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
    type,
  };
}

/** Tells the model where each member is stored. `shape.types` starts with the declared ones. */
export function useColumns(resources: readonly Resource[], shape: Shape): void {
  for (const [index, [type, members]] of [...declaredTypes(resources)].entries()) {
    for (const [place, { number, field }] of members.entries()) {
      const column = shape.types[index]?.members[place]?.column ?? "";
      if (field) field.column = column;
      else if ("kind" in type) storeAs(type, number, column);
    }
  }
  for (const { ownFields, deleted } of resources) {
    for (const field of ownFields) mirror(field, deleted?.type.byName.get(field.name));
  }
}

function storeAs(type: EnumType, number: number, column: string): void {
  type.storedNames.set(number, column);
  type.storedNumbers.set(column, number);
}

/** A deleted row is the live one, moved. */
function mirror(live: Field, deleted: Field | undefined): void {
  if (!deleted) return;
  deleted.column = live.column;
  if (live.type.kind !== "enum" || deleted.type.kind !== "enum") return;
  for (const [number, name] of deleted.type.names) {
    const column = live.type.storedNames.get(live.type.numbers.get(name) ?? Number.NaN);
    if (column) storeAs(deleted.type, number, column);
  }
}
