/**
 * Where the resources of some changes are now, and what has the places that they had. An undo
 * judges by this small model, so its preview can move things about in it just as the real run does.
 */

import type { Document } from "mongodb";
import { groupBy } from "../../aep/groups.js";
import { NO_ID } from "../../aep/paths.js";
import type { Address, Resource } from "../../model/resources.js";
import type { Site } from "../rows/layout.js";
import { CHANGES, deletionKey, keyOf, tableOf, trashTableOf, unexpired } from "../rows/layout.js";
import type { View } from "../rows/view.js";
import type { ChangeRow } from "./change-row.js";
import { BY_SUBJECT, idAt, leaving } from "./change-row.js";
import type { Change } from "./selection.js";

/** A place by its parent's `uid`, which stays true wherever that parent goes. */
export interface Slot {
  resource: Resource;
  parentUid: string | undefined;
  id: string;
}

interface Trace extends Slot {
  uid: string;
}

export interface Member extends Trace {
  /** Set while it is in the trash by a deletion of its own. */
  deletionId?: string | undefined;
  bytes: number;
}

export const slotAt = (resource: Resource, { path, ancestors }: Site): Slot => ({
  resource,
  parentUid: ancestors.at(-1),
  id: resource.isSingleton ? NO_ID : idAt(path),
});

const siteOfChange = ({ resource_path, ancestors }: ChangeRow): Site => ({
  path: resource_path,
  ancestors,
});

export const slotOf = ({ resource, row }: Change): Slot => slotAt(resource, siteOfChange(row));

/** The resource and each ancestor, where they were at the site. */
function tracesAt({ lineage }: Resource, uid: string, { path, ancestors }: Site): Trace[] {
  const parts = path.split("/");
  return lineage.map((resource, depth) => ({
    resource,
    parentUid: ancestors[depth - 1],
    id: parts[2 * depth + 1] ?? NO_ID,
    uid: ancestors[depth] ?? uid,
  }));
}

const keyAt = ({ parentUid, id }: Slot): string => keyOf(parentUid, id);
const nameOf = (slot: Slot): string => `${slot.resource.singular} ${keyAt(slot)}`;

export const isSameSlot = (a: Slot, b: Slot): boolean => nameOf(a) === nameOf(b);

const WEIGHED = { projection: { uid: 1, bytes: { $bsonSize: "$$ROOT" } } };

export class Forest {
  /** Undefined for one that is gone for good. */
  private readonly members = new Map<string, Member | undefined>();
  private readonly slots = new Map<string, { slot: Slot; holder: string | undefined }>();
  private readonly undoLog: (() => void)[] = [];

  constructor(private readonly view: View) {}

  async load(changes: readonly Change[]): Promise<void> {
    const traces = changes.flatMap(({ resource, row }) =>
      [siteOfChange(row), row.from].flatMap((site) =>
        site && row.kind !== "ERASE" ? tracesAt(resource, row.uid, site) : [],
      ),
    );
    await this.find(traces);
  }

  /** From the top down to the resource. Undefined if it is gone for good, or an ancestor is. */
  lineage(uid: string | undefined): Member[] | undefined {
    if (uid === undefined) return [];
    const member = this.members.get(uid);
    const above = member && this.lineage(member.parentUid);
    return member && above && [...above, member];
  }

  addressOf({ resource, parentUid, id }: Slot): Address {
    return { resource, ids: [...(this.lineage(parentUid) ?? []).map((one) => one.id), id] };
  }

  /** The live resource that is there. */
  holderOf(slot: Slot): Member | undefined {
    const known = this.slots.get(nameOf(slot));
    if (!known) throw new Error(`${nameOf(slot)} was asked about before it was read`);
    return known.holder === undefined ? undefined : this.members.get(known.holder);
  }

  /** Moves a member, or puts it into the trash or takes it out. */
  update(member: Member, how: Partial<Member>): void {
    const next = { ...member, ...how };
    this.replace(member, next);
    this.undoLog.push(() => this.replace(next, member));
  }

  /** Gives a way to take back the updates from here on. */
  savepoint(): () => void {
    const { length } = this.undoLog;
    return () => {
      for (const undo of this.undoLog.splice(length).reverse()) undo();
    };
  }

  /** Of the changes whose undo could alter any of this. */
  get subjects(): string[] {
    const keys = [...this.slots.values()].map(({ slot }) => leaving(keyAt(slot)));
    return [...this.members.keys(), ...keys];
  }

  /** The rows that an undo of the change may read, each with its size. */
  rowsFor(change: Change): { table: string; id: string; bytes: number }[] {
    const { resource, row } = change;
    const slots = [slotOf(change), ...(row.from ? [slotAt(resource, row.from)] : [])];
    const members = [row.uid, slots.at(-1)?.parentUid].flatMap((uid) => this.lineage(uid) ?? []);
    const live = [...slots, ...members]
      .filter((slot) => this.slots.has(nameOf(slot)))
      .map((slot) => ({
        table: tableOf(slot.resource.live),
        id: keyAt(slot),
        bytes: this.holderOf(slot)?.bytes ?? 0,
      }));
    const deleted = members.flatMap(({ deletionId, bytes, ...slot }) =>
      deletionId
        ? { table: trashTableOf(slot.resource), id: deletionKey(keyAt(slot), deletionId), bytes }
        : [],
    );
    return [...live, ...deleted];
  }

  private replace(old: Member, next: Member): void {
    if (!old.deletionId) this.slots.set(nameOf(old), { slot: old, holder: undefined });
    if (!next.deletionId) this.slots.set(nameOf(next), { slot: next, holder: next.uid });
    this.members.set(next.uid, next);
  }

  /** Most are where they were. No table finds a row by `uid`, but the history tells of the rest. */
  private async find(traces: Trace[]): Promise<void> {
    await this.look(traces);
    const missing = new Map(
      traces
        .filter(({ uid }) => !this.members.has(uid))
        .map(({ uid, resource }) => [uid, resource]),
    );
    if (missing.size === 0) return;
    const further: Trace[] = [];
    const deletions: Member[] = [];
    for (const row of await this.lastPlaceChanges([...missing.keys()])) {
      const resource = missing.get(row.uid);
      if (!resource || row.kind === "ERASE") continue;
      further.push(...tracesAt(resource, row.uid, siteOfChange(row)));
      const { uid, deletion_id: deletionId } = row;
      if (deletionId) deletions.push({ ...slotOf({ resource, row }), uid, deletionId, bytes: 0 });
    }
    for (const uid of missing.keys()) this.members.set(uid, undefined);
    await this.lookInTrash(deletions);
    await this.find(further);
  }

  private async look(slots: Slot[]): Promise<void> {
    const unread = slots.filter((slot) => !this.slots.has(nameOf(slot)));
    for (const [{ live }, own] of groupBy(unread, ({ resource }) => resource)) {
      const rows = await this.weigh(tableOf(live), own.map(keyAt), {});
      for (const slot of own) {
        const row = rows.get(keyAt(slot));
        this.slots.set(nameOf(slot), { slot, holder: row?.uid });
        if (row) this.members.set(row.uid, { ...slot, uid: row.uid, bytes: row.bytes });
      }
    }
  }

  private async lookInTrash(members: Member[]): Promise<void> {
    const idOf = (member: Member) => deletionKey(keyAt(member), member.deletionId ?? "");
    for (const [{ deleted }, own] of groupBy(members, ({ resource }) => resource)) {
      if (!deleted) continue;
      const rows = await this.weigh(tableOf(deleted), own.map(idOf), unexpired(this.view.now));
      for (const member of own) {
        const row = rows.get(idOf(member));
        if (row) this.members.set(member.uid, { ...member, bytes: row.bytes });
      }
    }
  }

  private async weigh(table: string, ids: string[], narrower: Document) {
    type Weighed = { _id: string; uid: string; bytes: number };
    const query = { _id: { $in: [...new Set(ids)] }, ...narrower };
    const rows = await this.view.rows.find<Weighed>(table, query, WEIGHED);
    return new Map(rows.map((row) => [row._id, row]));
  }

  private lastPlaceChanges(uids: string[]): Promise<ChangeRow[]> {
    const pipeline = [
      { $match: { about: { $in: uids }, kind: { $ne: "UPDATE" } } },
      { $group: { _id: "$uid", row: { $top: { sortBy: { _id: -1 }, output: "$$ROOT" } } } },
      { $replaceWith: "$row" },
    ];
    return this.view.rows.aggregate<ChangeRow>(CHANGES, pipeline, BY_SUBJECT);
  }
}
