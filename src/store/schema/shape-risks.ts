/** The changes to a proto that would misread or strand rows, if the database has such rows. */

import { isMessage } from "../../aep/fields.js";
import { descriptorOf } from "../../model/message-types.js";
import type { Resource } from "../../model/resources.js";
import type { Subject } from "../../model/review.js";
import { tableOf } from "../rows/layout.js";
import type { Declared, Member, ResourceRecord, Shape, StoredType, TypeRecord } from "./shape.js";

export interface Risk {
  subject: Subject;
  /** What would happen, and the way out. */
  why: string;
  /** What the proto lacks, if that is all: an older proto may lack what a newer one brought. */
  lacks?: string;
  /** What makes it real: any row of these tables, or a value of a recorded type. */
  evidence: { tables: string[] } | { type: number; shows(stored: unknown): boolean };
}

export function resourceRisks(old: ResourceRecord, resource: Resource | undefined): Risk[] {
  const tables = Object.values(old.tables);
  const orDrop = (names: string[]) =>
    `or give them up by dropping the MongoDB collections ${names.join(", ")}`;
  if (!resource) {
    const why =
      `the protos lack ${old.singular}, whose rows would be stranded; ` +
      `put it back with the same plural, ${orDrop(tables)}`;
    const risk = { subject: "this database", why, lacks: old.singular, evidence: { tables } };
    return old.isOutside ? [] : [risk];
  }
  const subject = resource.isOutside ? resource.live.pattern : resource.live.type;
  const risks: Risk[] = [];
  if (old.parent !== (resource.parent && tableOf(resource.parent.live))) {
    const why =
      `its rows are stored under ${old.parent ?? "no parent"}; ` +
      `put its pattern back, ${orDrop(tables)}`;
    risks.push({ subject, why, evidence: { tables } });
  }
  if (old.singular !== resource.singular && !old.isOutside) {
    const why = `its rows are stored as ${old.singular}; put its singular back, ${orDrop(tables)}`;
    risks.push({ subject, why, evidence: { tables } });
  }
  const remedies = { deleted: "its Delete method", revisions: "(undelete.v1.revisions)" };
  for (const role of ["deleted", "revisions"] as const) {
    const table = old.tables[role];
    const collection = resource[role];
    if (!table || (collection && tableOf(collection) === table)) continue;
    const remedy = collection ? `the plural of ${collection.singular}` : remedies[role];
    const why = `the rows of ${table} would be stranded; put ${remedy} back, ${orDrop([table])}`;
    risks.push({
      subject,
      why,
      lacks: collection ? undefined : table,
      evidence: { tables: [table] },
    });
  }
  return risks;
}

/** A declared type beside a recorded one that it has to read. */
interface Pairing {
  type: StoredType;
  all: Declared[];
  index: number;
  record: TypeRecord;
  /** For each declared member: its column, and what it was in this record. */
  columns: string[];
  kept: (Member | undefined)[];
  /** Those that have no counterpart, and were not given up. */
  lost: Member[];
}

export function memberRisks(pairing: Pairing, shape: Shape, isRollback: boolean): Risk[] {
  const { type, all, index, record, columns, kept, lost } = pairing;
  const element = descriptorOf(type);
  const risks: Risk[] = [];
  function risk(subject: Subject, why: string, olds: Member[], lacks?: string): void {
    const shows = (stored: unknown) => olds.some((old) => holdsData(old, stored, shape));
    risks.push({ subject, why, lacks, evidence: { type: index, shows } });
  }
  for (const old of lost) {
    const { name, number } = old;
    const heir = all.find((member) => member.number === number);
    const reserve = `\`reserved ${number};\``;
    if (heir?.field) {
      const why =
        `the database holds it as ${old.type}, which ${heir.type} would misread; ` +
        `put the type back, or write ${reserve} and give the new field another number`;
      risk(heir.field, why, [old]);
    } else {
      const why =
        `the database holds \`${name} = ${number}\`, which would be stranded; put it back, ` +
        `or give it up with ${reserve}`;
      risk(element, why, [old], `${element.name}.${name}`);
    }
  }
  for (const [place, { name, number, field }] of all.entries()) {
    const old = kept[place];
    const others = record.members.filter((other) => other !== old);
    const namesake = others.find((other) => other.name === name && !other.isRetired);
    if (old && old.name !== name && namesake && !isRollback) {
      const why =
        `${name} was number ${namesake.number} and ${old.name} was ${number}, ` +
        `so one would get the other's values; put the numbers back, or rename one at a time`;
      risk(field ?? element, why, [old, namesake]);
    }
    // Only where two types have become one.
    const clashes =
      old && old.column !== columns[place]
        ? [old]
        : others.filter(({ column }) => column === columns[place]);
    if (clashes.length > 0) {
      const why =
        `it takes the place of ${record.name} and of another type, ` +
        `which store ${name} differently; keep them apart`;
      risk(element, why, clashes);
    }
  }
  return [...risks, ...oneofRisks(pairing)];
}

function oneofRisks({ type, all, index, kept }: Pairing): Risk[] {
  return [...new Set(all.flatMap(({ oneof }) => oneof ?? []))].flatMap((name) => {
    const olds = kept.filter((_, place) => all[place]?.oneof === name).flatMap((old) => old ?? []);
    if (new Set(olds.map((old) => old.oneof ?? old)).size < 2) return [];
    const names = olds.map((old) => old.name).join(", ");
    const why =
      `rows have more than one of ${names}, which the oneof ${name} cannot; ` +
      `make it of new fields`;
    const shows = (stored: unknown) =>
      isMessage(stored) && olds.filter(({ column }) => stored[column] != null).length > 1;
    return [{ subject: descriptorOf(type), why, evidence: { type: index, shows } }];
  });
}

/** Every field is written, so a zero is no sign that anybody used it. */
function holdsData({ column, type, of }: Member, stored: unknown, shape: Shape): boolean {
  if (!isMessage(stored)) return stored === column;
  const value = stored[column];
  if (Array.isArray(value) || value instanceof Uint8Array) return value.length > 0;
  const values = type === "enum" && of !== undefined ? shape.types[of]?.members : [];
  const enumZero = values?.find(({ number }) => number === 0)?.column;
  const zeros: unknown[] = [undefined, null, "", false, 0, 0n, enumZero];
  return !zeros.includes(value);
}
