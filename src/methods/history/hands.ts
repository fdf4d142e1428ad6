/** Carries out what an undo has decided, through the one way of writing. */

import type { Difference } from "../../aep/differences.js";
import { reverted } from "../../aep/differences.js";
import { pathOf } from "../../model/resources.js";
import type { history, LivePlace } from "../../store/index.js";
import type { Writer } from "../../write/writer.js";
import type { Hands } from "./judge.js";
import { placeTaken } from "./obstacles.js";

export class WritingHands implements Hands {
  /** How many times it has deleted, undeleted or moved something itself. */
  placeChanges = 0;

  constructor(
    private readonly writer: Writer,
    private readonly forest: history.Forest,
  ) {}

  async trash(member: history.Member, force: boolean, undone?: history.ChangeRow): Promise<string> {
    const place = await this.live(member);
    const deletion = await this.placing(undone, () => this.writer.delete(place, force));
    return deletion.deletion_id;
  }

  async place(member: history.Member, slot: history.Slot, undone?: history.ChangeRow) {
    const { writer, forest } = this;
    const target = forest.addressOf(slot);
    if (!member.deletionId) {
      const place = await this.live(member);
      return this.placing(undone, () => writer.move(place, target));
    }
    const address = forest.addressOf(member);
    const { from, deletion } = await writer.lookup.restorable(address, member.deletionId);
    const to = await writer.lookup.place(target);
    if (to.row) throw placeTaken(pathOf(to));
    return this.placing(undone, () => writer.undelete(from, deletion, to));
  }

  async revert(member: history.Member, parts: Difference[], undone: history.ChangeRow) {
    const { writer } = this;
    const place = await this.live(member);
    return writer.journal.undoing(undone, () => writer.save(place, (now) => reverted(now, parts)));
  }

  private async live(member: history.Member): Promise<LivePlace> {
    const place = await this.writer.lookup.live(this.forest.addressOf(member));
    if (place.row.uid !== member.uid) throw placeTaken(pathOf(place));
    return place;
  }

  private async placing<T>(undone: history.ChangeRow | undefined, work: () => Promise<T>) {
    const result = await (undone ? this.writer.journal.undoing(undone, work) : work());
    this.placeChanges++;
    return result;
  }
}
