/** Tells the model where each member is stored. */

import type { EnumType, Field } from "../../aep/fields.js";
import type { Resource } from "../../model/resources.js";
import { storedRivals } from "../rows/oneofs.js";
import { counterpart, type Declared, declaredTypes, type Shape, type TypeRecord } from "./shape.js";

/** `shape.types` starts with the declared ones. */
export function useColumns(resources: readonly Resource[], shape: Shape): void {
  for (const [index, [type, members]] of [...declaredTypes(resources)].entries()) {
    const record = shape.types[index] ?? { name: "", members: [] };
    if ("kind" in type) type.storedNumbers.clear();
    for (const member of members) {
      const column = counterpart(member, record)?.column ?? member.name;
      if (member.field) member.field.column = column;
      else if ("kind" in type) storeAs(type, member.number, column);
    }
    for (const member of members) findRivals(member, record);
  }
  for (const { ownFields, deleted } of resources) {
    for (const field of ownFields) mirror(field, deleted?.type.byName.get(field.name));
  }
}

function storeAs(type: EnumType, number: number, column: string): void {
  type.storedNames.set(number, column);
  type.storedNumbers.set(column, number);
}

function findRivals({ field }: Declared, { members }: TypeRecord): void {
  if (!field?.oneof) return;
  const { name, fields } = field.oneof;
  const columns = members.filter(({ oneof }) => oneof === name).map(({ column }) => column);
  const isDeclared = (column: string) => fields.some((one) => one.column === column);
  storedRivals.set(field, {
    elder: columns.slice(0, columns.indexOf(field.column)).filter(isDeclared),
    absent: columns.filter((column) => !isDeclared(column)),
  });
}

/** A deleted row is the live one, moved. */
function mirror(live: Field, deleted: Field | undefined): void {
  if (!deleted) return;
  deleted.column = live.column;
  const rivals = storedRivals.get(live);
  if (rivals) storedRivals.set(deleted, rivals);
  if (live.type.kind !== "enum" || deleted.type.kind !== "enum") return;
  if (live.type === deleted.type) return;
  deleted.type.storedNumbers.clear();
  for (const [number, name] of deleted.type.names) {
    const column = live.type.storedNames.get(live.type.numbers.get(name) ?? Number.NaN);
    if (column) storeAs(deleted.type, number, column);
  }
}
