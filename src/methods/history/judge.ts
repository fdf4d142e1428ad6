/** What taking one change back comes to, given what others have done since. */

import { quote } from "../../aep/api-error.js";
import type { Difference } from "../../aep/differences.js";
import { collides, nameOfPart } from "../../aep/differences.js";
import { sameValue } from "../../aep/fields.js";
import type { Lookup } from "../../call/lookup.js";
import { pathOf } from "../../model/resources.js";
import type { Reach } from "../../store/index.js";
import { history } from "../../store/index.js";
import type { Conflict } from "./obstacles.js";
import {
  changedSince,
  deletedSince,
  erasure,
  fieldsSetSince,
  goneForGood,
  holdsGuest,
  movedSince,
  noTrash,
  parentGone,
  placeTaken,
  valuesErased,
} from "./obstacles.js";

export interface Policy {
  overwrites: boolean;
  /** The moment at which the undo began. What was done from then on is never overwritten. */
  start: string;
}

/** Makes the changes, or in a preview does nothing. `undone` is the change that one takes back. */
export interface Hands {
  /** Gives the `deletion_id`. */
  trash(member: history.Member, force: boolean, undone?: history.ChangeRow): Promise<string>;
  /** Out of the trash, or from where it is live. */
  place(member: history.Member, slot: history.Slot, undone?: history.ChangeRow): Promise<unknown>;
  revert(member: history.Member, parts: Difference[], undone: history.ChangeRow): Promise<unknown>;
}

export interface Scene {
  lookup: Lookup;
  reach: Reach;
  forest: history.Forest;
  others: history.Others;
  /** The matches that moved something under a resource which may go to the trash. */
  moves: history.Change[];
}

export class Judge {
  constructor(
    private readonly scene: Scene,
    private readonly policy: Policy,
    private readonly hands: Hands,
  ) {}

  /** Throws the obstacle if nothing can go back, and returns it if the other fields have. */
  async undo(change: history.Change): Promise<Conflict | undefined> {
    const { forest, lookup, others } = this.scene;
    const { kind, uid, from } = change.row;
    if (kind === "ERASE") throw erasure();
    const member = forest.lineage(uid)?.at(-1);
    if (!member) throw goneForGood();
    lookup.requireWithin(forest.addressOf(member));
    if (change.row.imported) return;
    if (kind === "UPDATE") return this.update(change, member);
    if (others.haveUndone(change.row, kind === "MOVE" ? history.PLACE : history.BEING)) return;
    if (kind === "DELETE") await this.deletion(change, member);
    else if (kind !== "MOVE") await this.arrival(change.row, member);
    else if (from) await this.move(change.row, member, history.slotAt(member.resource, from));
    return undefined;
  }

  private async update({ resource, row }: history.Change, member: history.Member) {
    const { others } = this.scene;
    // The resource was erased, and has been imported again since.
    if (!row.before) throw valuesErased();
    const later = others.after(row);
    const free: Difference[] = [];
    const kept: Difference[] = [];
    let rival: history.ChangeRow | undefined;
    for (const part of history.partsOfChange(resource, row)) {
      const name = nameOfPart(part);
      if (others.haveUndone(row, name)) continue;
      const last = later.find(
        ({ parts }) =>
          parts.has(name) || [...parts.values()].some((one) => one && collides(part, one)),
      );
      const same = last?.parts.get(name);
      if (same && sameValue(same.after, part.before)) continue;
      const isKept = last && this.mustKeep(last.row);
      (isKept ? kept : free).push(part);
      if (isKept) rival ??= last.row;
    }
    if (free.length > 0) {
      await this.revive(member.uid);
      await this.hands.revert(member, free, row);
    }
    return rival && fieldsSetSince(kept, this.nameOf(rival));
  }

  /** A create or an undelete. */
  private async arrival(row: history.ChangeRow, member: history.Member): Promise<void> {
    const { forest, others } = this.scene;
    const { overwrites } = this.policy;
    // Under a deleted ancestor it is out of sight, unless this undo may bring that one back.
    if (member.deletionId || (!overwrites && !this.isInSight(member.uid))) return;
    const rival = await others.newestInTree(row);
    if (rival && this.mustKeep(rival)) throw changedSince(this.nameOf(rival));
    const guest = overwrites ? undefined : this.guestOf(row);
    if (guest) throw holdsGuest(pathOf(forest.addressOf(guest)));
    await this.revive(member.parentUid);
    await this.trash(member, row.kind === "UNDELETE" || overwrites, row);
  }

  private isInSight(uid: string): boolean {
    return this.scene.forest.lineage(uid)?.every(({ deletionId }) => !deletionId) ?? false;
  }

  /** A resource that a later match moved in from elsewhere, and that could not go back there. */
  private guestOf({ _id, uid }: history.ChangeRow): history.Member | undefined {
    const { forest, moves } = this.scene;
    return moves
      .filter(
        ({ row }) => row._id > _id && !row.from?.ancestors.includes(uid) && this.isInSight(row.uid),
      )
      .map(({ row }) => forest.lineage(row.uid) ?? [])
      .find((lineage) => lineage.slice(0, -1).some((one) => one.uid === uid))
      ?.at(-1);
  }

  private async deletion(change: history.Change, member: history.Member): Promise<void> {
    const { forest, others } = this.scene;
    const later = others.after(change.row).filter(({ parts }) => parts.has(history.BEING));
    const again = later.find(({ row }) => row.kind === "DELETE" && !row.reverts);
    if (!member.deletionId || (later.length > 0 && !again)) return;
    if (again && this.mustKeep(again.row)) throw deletedSince(pathOf(forest.addressOf(member)));
    // It may have come back under another ID in between.
    const slot = history.slotOf(change);
    await this.place(member, slot.parentUid === member.parentUid ? slot : member, change.row);
  }

  private async move(row: history.ChangeRow, member: history.Member, slot: history.Slot) {
    const { forest, lookup, others } = this.scene;
    if (history.isSameSlot(member, slot)) return;
    if (!forest.lineage(slot.parentUid)) throw parentGone();
    lookup.requireWithin(forest.addressOf(slot));
    const rival = others.after(row).find(({ parts }) => parts.has(history.PLACE))?.row;
    if (rival && this.mustKeep(rival)) throw movedSince(this.nameOf(rival));
    await this.revive(member.uid);
    await this.place({ ...member, deletionId: undefined }, slot, row);
  }

  /** Takes the resource and its ancestors out of the trash, if the policy lets it. */
  private async revive(uid: string | undefined): Promise<void> {
    const { forest } = this.scene;
    for (const member of forest.lineage(uid) ?? []) {
      if (!member.deletionId) continue;
      if (await this.isProtected([member.uid]))
        throw deletedSince(pathOf(forest.addressOf(member)));
      await this.place(member, member);
    }
  }

  private async place(member: history.Member, slot: history.Slot, undone?: history.ChangeRow) {
    const { forest } = this.scene;
    await this.revive(slot.parentUid);
    const holder = forest.holderOf(slot);
    if (holder && (await this.isProtected([holder.uid, history.below(holder.uid)]))) {
      throw placeTaken(pathOf(forest.addressOf(slot)));
    }
    if (holder) await this.trash(holder, true);
    await this.hands.place(member, slot, undone);
    forest.update(member, { parentUid: slot.parentUid, id: slot.id, deletionId: undefined });
  }

  private async trash(member: history.Member, force: boolean, undone?: history.ChangeRow) {
    const { forest } = this.scene;
    if (!member.resource.deleted) throw noTrash(pathOf(forest.addressOf(member)));
    forest.update(member, { deletionId: await this.hands.trash(member, force, undone) });
  }

  private mustKeep({ _id }: history.ChangeRow): boolean {
    return !this.policy.overwrites || _id >= this.policy.start;
  }

  /** Whether something that is in the way has to stay as it is. */
  private async isProtected(subjects: string[]): Promise<boolean> {
    const { overwrites, start } = this.policy;
    return !overwrites || (await this.scene.others.newestAbout(subjects, start)) !== undefined;
  }

  /** A tenant is not told who worked on a resource while it was another's. */
  private nameOf({ actor, uid, ancestors }: history.ChangeRow): string {
    const { reach } = this.scene;
    const isVisible = typeof reach === "string" || [uid, ...ancestors].includes(reach.row.uid);
    return actor && isVisible ? `A later change by ${quote(actor)}` : "A later change";
  }
}
