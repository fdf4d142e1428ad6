/**
 * The rule for changing a message or an enum. A number is one member for ever, and a name does not
 * pass from one number to another in a single step. No row is asked whether a change would matter,
 * since an instance of the older proto may write one the moment after.
 */

import type { Subject } from "../../model/checks/review.js";
import { reservedRanges } from "../../model/descriptors/sets.js";
import { descriptorOf } from "../../model/messages/types.js";
import {
  counterpart,
  type Declared,
  type Member,
  type StoredType,
  type TypeRecord,
} from "./shape.js";

export interface Objection {
  subject: Subject;
  /** What would happen, and the way out. */
  why: string;
  /** What the protos lack, if that is all: an older version may lack what a newer one brought. */
  lacks?: string | undefined;
}

/** A declared type beside a recorded one whose rows it has to read. */
export interface Pairing {
  type: StoredType;
  all: Declared[];
  record: TypeRecord;
  /** These very protos have been served before. */
  isRollback: boolean;
  /** The recorded type still exists under its name, so the declared one is not that, renamed. */
  isOtherType: boolean;
}

/** Each type, with those that can read all that it wrote. */
const WIDER: Record<string, string[]> = {
  int32: ["int64"],
  uint32: ["int64", "uint64"],
  float: ["double"],
};

/** JavaScript and the BSON library each take one of these for their own. */
const UNSTORABLE = ["__proto__", "_bsontype"];

export const canRead = (declared: string, stored: string): boolean =>
  declared === stored ||
  Object.entries(WIDER).some(([narrow, wider]) =>
    wider.some((wide) => stored.replace(new RegExp(`\\b${narrow}(?=>?$)`), wide) === declared),
  );

export const isReserved = (type: StoredType, { number }: Member): boolean =>
  reservedRanges(descriptorOf(type)).some(([first, last]) => number >= first && number <= last);

const spell = ({ name, number }: Declared) => `\`${name} = ${number}\``;
const reserve = ({ number }: Declared) => `\`reserved ${number};\``;
const startAnew = (old: Member) => `write ${reserve(old)} and take a number that was never used`;

/** Whether the proto neither declares its number nor reserves it. */
const isMissing = ({ type, all }: Pairing, old: Member): boolean =>
  all.every(({ number }) => number !== old.number) && !isReserved(type, old);

export function objectionsTo(pairing: Pairing): Objection[] {
  const element = descriptorOf(pairing.type);
  const changed = pairing.all.flatMap((member) => {
    const old = counterpart(member, pairing.record);
    const why =
      (old?.name !== member.name && nameFault(pairing, member, old)) ||
      (old && (valueFault(member, old) ?? oneofFault(pairing, member, old)));
    return why ? [{ subject: member.field ?? element, why }] : [];
  });
  const missing = pairing.record.members.filter((old) => !old.isRetired && isMissing(pairing, old));
  const stranded = missing.map((old) => ({
    subject: element,
    why:
      `the database has ${spell(old)}, whose values would be stranded; ` +
      `put it back, or give it up with ${reserve(old)}`,
    lacks: `${element.name}.${old.name}`,
  }));
  return [...changed, ...stranded];
}

/** For a name that is new to its number. */
function nameFault(pairing: Pairing, member: Declared, old: Member | undefined) {
  const { type, record, isRollback, isOtherType } = pairing;
  const { name, number, field } = member;
  if (field && UNSTORABLE.includes(name)) return "no field can have this name; choose another";
  const holder = record.members.find((other) => {
    if (other.number === number) return false;
    // Release 0.2 let a field change its number, and only its column tells of that.
    if (isMissing(pairing, other) && other.column === name) return true;
    const isGivenUp = other.isRetired || (!old && isReserved(type, other));
    return other.name === name && !isGivenUp;
  });
  if (holder) {
    return (
      `${name} is number ${holder.number} in the database, and its values do not move to ` +
      `${number}; put the number back, or if ${spell(member)} is meant to be something else, ` +
      `first start once with ${holder.number} renamed or reserved, and nothing named ${name}`
    );
  }
  if (!old || isRollback) return undefined;
  if (isOtherType || !record.lastServed?.includes(number)) {
    const where = isOtherType ? ` in ${record.name}` : "";
    return (
      `the database has ${spell(old)}${where}, whose values would show as ${name}; ` +
      `if that is a rename, first start once with the old name, and if not, ${startAnew(old)}`
    );
  }
  return undefined;
}

function valueFault(member: Declared, old: Member): string | undefined {
  if (!canRead(member.type, old.type)) {
    return (
      `the database holds it as ${old.type}, which ${member.type} would misread; ` +
      `put the type back, or ${startAnew(old)}`
    );
  }
  if (!old.isInputOnly || member.isInputOnly) return undefined;
  return (
    `${spell(old)} was INPUT_ONLY, and its values would come into view; ` +
    `mark it so again, or ${startAnew(old)}`
  );
}

/** Either version would write rows that the other reads as having two members set. */
function oneofFault(pairing: Pairing, member: Declared, old: Member): string | undefined {
  const { type, all, record } = pairing;
  const rival = all.find((other) => {
    const was = counterpart(other, record);
    if (other === member) return false;
    const areRivals = member.oneof !== undefined && other.oneof === member.oneof;
    if (!was) return areRivals && old.oneof === undefined;
    return areRivals !== (old.oneof !== undefined && was.oneof === old.oneof);
  });
  const isLeft = (other: Member) =>
    other !== old && other.oneof === old.oneof && !other.isRetired && !isReserved(type, other);
  const other = rival ?? (old.oneof && !member.oneof ? record.members.find(isLeft) : undefined);
  if (!other) return undefined;
  return (
    `it would join or leave ${other.name} in a oneof, so a row could have both; ` +
    `move a field only while it is alone there, or ${startAnew(old)}`
  );
}

/** Where one type takes the place of several, its rows must read alike whichever wrote them. */
export function mergeObjections(type: StoredType, all: Declared[], records: TypeRecord[]) {
  const isDeclared = (old: Member) => all.some(({ number }) => number === old.number);
  function fits(old: Member, { members }: TypeRecord): boolean {
    const twin = members.find(({ column }) => column === old.column);
    if (!twin) return members.every(({ number }) => number !== old.number);
    const isAlike = (["type", "of", "isInputOnly"] as const).every((key) => twin[key] === old[key]);
    return twin.number === old.number && (isDeclared(old) || isAlike);
  }
  const members = records.flatMap((record) => record.members);
  const misfit = members.find((old) => !records.every((record) => fits(old, record)));
  if (!misfit) return [];
  const why =
    `it takes the place of ${records.map(({ name }) => name).join(" and ")}, ` +
    `which store ${spell(misfit)} differently; keep them apart`;
  return [{ subject: descriptorOf(type), why }];
}
