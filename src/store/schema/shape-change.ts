/** Pairs each declared type with the recorded ones, and makes the next record, which loses none. */

import { descriptorOf } from "../../model/messages/types.js";
import type { Resource } from "../../model/resources.js";
import { tableOf } from "../rows/layout.js";
import {
  counterpart,
  type Declared,
  declaredTypes,
  type Member,
  recordOf,
  type Shape,
  type StoredType,
  type TypeRecord,
} from "./shape.js";
import {
  canRead,
  isReserved,
  mergeObjections,
  type Objection,
  objectionsTo,
} from "./shape-rule.js";

export class ShapeChange {
  readonly next: Shape = { types: [], resources: [] };
  readonly objections: Objection[] = [];
  private readonly declared: Map<StoredType, Declared[]>;
  private readonly order: StoredType[];
  /** The recorded types that each declared one has to read. They are matched by place, not name. */
  private readonly sources = new Map<StoredType, TypeRecord[]>();
  /** The index that each recorded type has in the next record. */
  private readonly places = new Map<TypeRecord, number>();

  constructor(
    private readonly old: Shape,
    resources: readonly Resource[],
    isRollback: boolean,
  ) {
    this.declared = declaredTypes(resources);
    this.order = [...this.declared.keys()];
    const recorded = resources.map(({ live }) =>
      old.resources.find(({ tables }) => tables.live === tableOf(live)),
    );
    for (const [index, { live }] of resources.entries())
      this.pair(live.type, recorded[index]?.type);

    const names = this.order.map((type) => descriptorOf(type).typeName);
    this.next.types = names.map((name) => ({ name, members: [] }));
    for (const [index, [type, all]] of [...this.declared].entries()) {
      const records = this.sources.get(type) ?? [];
      // A type that is new to the database is held to an empty record.
      for (const record of records.length > 0 ? records : [{ name: "", members: [] }]) {
        const isOtherType = record.name !== names[index] && names.includes(record.name);
        this.objections.push(...objectionsTo({ type, all, record, isRollback, isOtherType }));
      }
      if (records.length > 1) this.objections.push(...mergeObjections(type, all, records));
      this.next.types[index] = this.nextRecord(type, all, records);
    }

    for (const [index, resource] of resources.entries()) {
      const record = recordOf(resource, this.order.indexOf(resource.live.type));
      if (isRollback) record.tables = { ...recorded[index]?.tables, ...record.tables };
      this.next.resources.push(record);
    }
    const apis = new Set(this.next.resources.map(({ api }) => api));
    for (const record of old.resources.filter((one) => !recorded.includes(one))) {
      this.next.resources.push({ ...record, type: this.carry(record.type, apis.has(record.api)) });
    }
  }

  private pair(type: StoredType | undefined, index: number | undefined): void {
    const record = this.old.types[index ?? -1];
    if (!type || !record || this.sources.get(type)?.includes(record)) return;
    this.sources.set(type, [...(this.sources.get(type) ?? []), record]);
    this.places.set(record, this.order.indexOf(type));
    for (const member of this.declared.get(type) ?? []) {
      const old = counterpart(member, record);
      if (old && canRead(member.type, old.type)) this.pair(member.inner, old.of);
    }
  }

  private nextRecord(type: StoredType, all: Declared[], records: TypeRecord[]): TypeRecord {
    // Release 0.2 kept no order of age, for which the numbers have to stand.
    const olds = records.flatMap(({ members, lastServed }) =>
      lastServed ? members : members.toSorted(byNumber),
    );
    const byColumn = new Map(olds.map((old) => [old.column, old]));
    const oneofNames = new Map<string | undefined, string>();
    const declared = new Map<string, Member>();
    for (const { field: _, inner, ...member } of all.toSorted(byNumber)) {
      const old = records.map((record) => counterpart(member, record)).find(Boolean);
      let column = old?.column ?? member.name;
      while (!old && (byColumn.has(column) || declared.has(column))) {
        column += `_${Math.abs(member.number)}`;
      }
      if (old?.oneof && member.oneof) oneofNames.set(old.oneof, member.oneof);
      declared.set(column, { ...member, column, of: inner && this.order.indexOf(inner) });
    }
    const lastServed = all.map(({ number }) => number);
    const absent = (old: Member): Member => ({
      ...this.carryMember(old, true),
      oneof: oneofNames.get(old.oneof) ?? old.oneof,
      isRetired: old.isRetired || isReserved(type, old) || lastServed.includes(old.number),
    });
    const members = [...new Map([...byColumn, ...declared])].map(([column, member]) =>
      declared.has(column) ? member : absent(member),
    );
    return { name: descriptorOf(type).typeName, members, lastServed };
  }

  /** A type that no declared one stands for is copied. Unless it is ours, it is still served. */
  private carry(index: number, isOurs: boolean): number {
    const record = this.old.types[index] ?? { name: "", members: [] };
    const known = this.places.get(record);
    if (known !== undefined) return known;
    const copy = { ...record, lastServed: isOurs ? record.lastServed && [] : record.lastServed };
    const place = this.next.types.push(copy) - 1;
    this.places.set(record, place);
    copy.members = record.members.map((member) => this.carryMember(member, isOurs));
    return place;
  }

  private carryMember(member: Member, isOurs: boolean): Member {
    return member.of === undefined ? member : { ...member, of: this.carry(member.of, isOurs) };
  }
}

const byNumber = (a: { number: number }, b: { number: number }): number => a.number - b.number;
