/** Compares the protos with the recorded shape: what the record becomes, and what is at risk. */

import { reservedRanges } from "../../model/descriptors.js";
import { descriptorOf } from "../../model/message-types.js";
import type { Resource } from "../../model/resources.js";
import { tableOf } from "../rows/layout.js";
import {
  type Declared,
  declaredTypes,
  type Member,
  recordOf,
  type Shape,
  type StoredType,
  type TypeRecord,
} from "./shape.js";
import { memberRisks, type Risk, resourceRisks } from "./shape-risks.js";

/** Each type, with those that can read all that it wrote. */
const WIDER: Record<string, string[]> = {
  int32: ["int64"],
  uint32: ["int64", "uint64"],
  float: ["double"],
};

const canRead = (declared: string, stored: string): boolean =>
  declared === stored ||
  Object.entries(WIDER).some(([narrow, wider]) =>
    wider.some((wide) => stored.replace(new RegExp(`\\b${narrow}(?=>?$)`), wide) === declared),
  );

/** By number. A field that only changed its number, and did not reserve the old one, by name. */
function counterpart(type: StoredType, all: Declared[], member: Declared, { members }: TypeRecord) {
  const readable = members.filter((old) => canRead(member.type, old.type));
  const numbered = readable.filter(({ number }) => number === member.number);
  if (members.some(({ number }) => number === member.number)) {
    return numbered.find(({ isRetired }) => !isRetired) ?? numbered[0];
  }
  const isFree = (old: Member) =>
    !old.isRetired && !isReserved(type, old) && all.every(({ number }) => number !== old.number);
  return readable.find((old) => old.name === member.name && isFree(old));
}

const isReserved = (type: StoredType, { number }: Member): boolean =>
  reservedRanges(descriptorOf(type)).some(([first, last]) => number >= first && number <= last);

function takeColumn({ name, number }: Pick<Member, "name" | "number">, taken: Set<string>): string {
  let column = name;
  while (taken.has(column)) column += `_${Math.abs(number)}`;
  taken.add(column);
  return column;
}

export class ShapeChange {
  readonly next: Shape = { types: [], resources: [] };
  readonly risks: Risk[] = [];
  private readonly declared: Map<StoredType, Declared[]>;
  /** The recorded types that each declared one has to read. They are matched by place, not name. */
  private readonly sources = new Map<StoredType, Set<number>>();
  private readonly carried = new Map<number, number>();

  /** With `isRollback`, these very protos were served before, and may not know what came later. */
  constructor(
    private readonly old: Shape,
    resources: readonly Resource[],
    private readonly isRollback: boolean,
  ) {
    this.declared = declaredTypes(resources);
    const types = [...this.declared.keys()];
    const recorded = ({ live }: Resource) =>
      old.resources.find(({ tables }) => tables.live === tableOf(live));
    for (const resource of resources) this.match(resource.live.type, recorded(resource)?.type);

    this.next.types = types.map((type) => ({ name: descriptorOf(type).typeName, members: [] }));
    for (const [index, type] of types.entries()) {
      this.next.types[index]?.members.push(...this.membersOf(type, types));
    }
    for (const resource of resources) {
      const record = recordOf(resource, types.indexOf(resource.live.type));
      if (isRollback) record.tables = { ...recorded(resource)?.tables, ...record.tables };
      this.next.resources.push(record);
    }
    const apis = new Set(this.next.resources.map(({ api }) => api));
    for (const record of old.resources) {
      const resource = resources.find((one) => recorded(one) === record);
      const isOurs = resource !== undefined || apis.has(record.api);
      if (isOurs) this.risks.push(...resourceRisks(record, resource));
      if (resource || (isOurs && !isRollback)) continue;
      this.next.resources.push({ ...record, type: this.carry(record.type) });
    }
  }

  private match(type: StoredType | undefined, index: number | undefined): void {
    const record = index === undefined ? undefined : this.old.types[index];
    if (!type || index === undefined || !record || this.sources.get(type)?.has(index)) return;
    this.sources.set(type, new Set(this.sources.get(type)).add(index));
    const all = this.declared.get(type) ?? [];
    for (const member of all) this.match(member.inner, counterpart(type, all, member, record)?.of);
  }

  /** The declared members in their order, and then those that only the record has. */
  private membersOf(type: StoredType, types: StoredType[]): Member[] {
    const all = this.declared.get(type) ?? [];
    const sources = [...(this.sources.get(type) ?? [])].map((index) => {
      const record = this.old.types[index] ?? { name: "", members: [] };
      const kept = all.map((member) => counterpart(type, all, member, record));
      return { index, record, kept, left: record.members.filter((old) => !kept.includes(old)) };
    });
    const taken = new Set(sources.flatMap(({ record }) => record.members.map((old) => old.column)));
    const members = all.map(({ field, inner, ...member }, place): Member => {
      const recorded = sources.map(({ kept }) => kept[place]).find(Boolean);
      const column = recorded?.column ?? takeColumn(member, taken);
      return { ...member, column, of: inner && types.indexOf(inner) };
    });
    const columns = members.map(({ column }) => column);
    for (const { left, ...source } of sources) {
      const lost = left.filter((old) => !old.isRetired && !isReserved(type, old));
      this.risks.push(
        ...memberRisks({ ...source, type, all, columns, lost }, this.old, this.isRollback),
      );
      const unclaimed = left.filter(({ column }) => members.every((one) => one.column !== column));
      for (const old of unclaimed) {
        const isLater =
          this.isRollback && lost.includes(old) && all.every(({ number }) => number !== old.number);
        members.push({ ...this.carryMember(old), isRetired: !isLater });
      }
    }
    return members;
  }

  /** Copies a type that no declared one stands for into the next record. */
  private carry(index: number): number {
    const known = this.carried.get(index);
    if (known !== undefined) return known;
    const { name = "", members = [] } = this.old.types[index] ?? {};
    const copy: TypeRecord = { name, members: [] };
    const place = this.next.types.length;
    this.next.types.push(copy);
    this.carried.set(index, place);
    copy.members = members.map((member) => this.carryMember(member));
    return place;
  }

  private carryMember(member: Member): Member {
    return member.of === undefined ? member : { ...member, of: this.carry(member.of) };
  }
}
