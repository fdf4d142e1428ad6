/**
 * The one way to write a resource, whoever asks: a standard method, a restore or the API's own
 * code. Each change passes its hook, then the proto's rules, and is then made and recorded.
 */

import { randomUUID } from "node:crypto";
import { ApiError } from "../aep/api-error.js";
import { type Message, sameValue } from "../aep/fields.js";
import { alreadyExists, hasChildren } from "../aep/resource-errors.js";
import type { Caller } from "../call/access.js";
import type { Change } from "../call/definition.js";
import { Lookup } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import { type Address, pathOf, type Resource } from "../model/resources.js";
import type { LiveRow, Past, Step, TreeNode } from "../store/index.js";
import {
  addressOf,
  type Budget,
  type DeletedRow,
  type DeletionStub,
  history,
  isDeleted,
  type LivePlace,
  lineageOf,
  loadDeleted,
  loadLive,
  type Place,
  type Transaction,
  type Turn,
  transfer,
} from "../store/index.js";
import type { Changes, Edit, SaveOptions } from "./changes.js";
import { checkedValues, engineFields } from "./checks.js";
import { Hooks, movedUnderfoot } from "./hooks.js";
import { Journal } from "./journal.js";
import { claimUniqueValues } from "./unique.js";

export class Writer implements Changes {
  readonly lookup: Lookup;
  readonly turn: Turn;
  /** Where each resource that was moved is now, by its `uid`. */
  readonly moves = new Map<string, Address>();
  readonly journal: Journal;
  private readonly hooks = new Hooks(this);

  constructor(
    readonly service: Service,
    readonly transaction: Transaction,
    caller: Caller,
    readonly budget: Budget,
    cause: Omit<history.Cause, "actor">,
  ) {
    this.journal = new Journal(transaction, { actor: caller.id, ...cause });
    this.lookup = new Lookup(service, caller, transaction);
    this.turn = transaction.turn;
  }

  /** Creates the resource, or changes it. */
  async save(asked: Place, edit: Edit, options: SaveOptions = {}): Promise<LivePlace> {
    const { resource, row } = asked;
    const { past } = options;
    const before = row && loadLive(asked, row);
    let after = edit(before ?? resource.initial());
    const isIdle = () => before && !options.evenIfUnchanged && isSame(resource, before, after);
    if (row && isIdle()) return { ...asked, row };
    const uid = row?.uid ?? past?.uid ?? randomUUID();
    const undone = this.journal.undoneOf(uid);
    const isExempt = options.isByMethod || undone?.by_method;
    if (before && !isExempt) this.hooks.requireChangeable(resource, before, undone && after);
    let place = asked;
    if (this.hooks.has(resource)) {
      const whole = withEngineFields(
        resource,
        after,
        engineFields(this.transaction, asked, uid, past),
      );
      const change = { kind: before ? "UPDATE" : "CREATE", before, after: whole } as Change;
      after = (await this.hooks.run(asked, change)) ?? after;
      if (past) after = { ...after, ...past.fixed };
      place = await this.afresh(asked);
      if (place.row && isIdle()) return { ...place, row: place.row };
    }
    try {
      after = checkedValues(this, place, uid, { before, after }, past);
    } catch (error) {
      const isMethodsFault = options.isByMethod && error instanceof ApiError;
      throw isMethodsFault ? new TypeError(error.message) : error;
    }
    if (resource.uniqueFields.length > 0) {
      await claimUniqueValues(this, place, after, { key: place.key, kept: before });
    }
    const saved = { ...place, row: this.transaction.save(place, after, uid, past) };
    this.journal.saved(saved, place.row, isExempt);
    return saved;
  }

  /**
   * Brings a resource in with its past. One that is not live is taken as it is, as from a backup:
   * only its unique values are checked.
   */
  async adopt(
    parent: TreeNode | undefined,
    step: Step,
    values: Message,
    past: Past,
  ): Promise<LiveRow> {
    const isHidden = lineageOf(parent).some(isDeleted);
    if (!isHidden && !step.deletionId) {
      const ids = [...(parent ? addressOf(parent).ids : []), step.id];
      const place = await this.lookup.place({ resource: step.resource, ids });
      return (await this.save(place, () => values, { evenIfUnchanged: true, past })).row;
    }
    const place = transfer.bury(this.transaction, parent, step, values, past);
    if (!step.deletionId) await claimUniqueValues(this, place, values, { key: place.key });
    this.journal.buried(place, isHidden);
    return place.row;
  }

  async move(asked: LivePlace, target: Address): Promise<LivePlace> {
    this.lookup.requireBelow(asked);
    let from = asked;
    let to = await this.lookup.place(target);
    if (to.row) throw alreadyExists(pathOf(to), "delete that one, or move elsewhere");
    if (this.hooks.has(from.resource)) {
      const after = loadLive(to, from.row);
      await this.hooks.run(from, { kind: "MOVE", before: loadLive(from, from.row), after });
      [from, to] = [await this.afresh(from), await this.afresh(to)];
    }
    await this.claimUnique(to, from.row, from.key);
    const moved = { ...to, row: this.transaction.move(from, to) };
    this.journal.moved(from, moved);
    const { uid } = moved.row;
    const earlier = this.moves.get(uid) ?? from;
    this.moves.set(uid, moved);
    this.transaction.onDiscard(() => this.moves.set(uid, earlier));
    return moved;
  }

  /** Children that are already in the trash do not call for `force`. */
  async delete(asked: LivePlace, force: boolean): Promise<DeletedRow> {
    const place = await this.beforeRemoval("DELETE", asked, force);
    const deletion = this.transaction.moveToTrash(place, this.lookup.caller.id);
    this.journal.deleted(place, deletion);
    return deletion;
  }

  /** `from` is where the deletion was live, and `asked` must be empty. */
  async undelete(
    from: Place,
    deletion: DeletedRow,
    asked: Place,
    renamedBy?: string,
  ): Promise<LivePlace> {
    let to = asked;
    if (this.hooks.has(to.resource)) {
      const after = loadDeleted(to, deletion);
      await this.hooks.run(to, { kind: "UNDELETE", before: undefined, after });
      to = await this.afresh(to);
      await this.requireStill(to.resource, deletion);
    }
    await this.claimUnique(to, deletion);
    const restored = { ...to, row: this.transaction.restore(from, deletion, to, renamedBy) };
    this.journal.undeleted(from, deletion, restored);
    return restored;
  }

  async eraseLive(asked: LivePlace, force: boolean): Promise<void> {
    const place = await this.beforeRemoval("ERASE", asked, force);
    this.transaction.eraseLive(place);
    this.journal.erased(place.resource, history.siteOf(place), place.row);
  }

  /** A deletion under a deleted ancestor has a node in its tree, but no `Place`. */
  async eraseDeletion(at: TreeNode | Place, deletion: DeletionStub): Promise<void> {
    const { resource } = at;
    if (this.hooks.has(resource)) {
      const address = "key" in at ? at : addressOf(at);
      const before = loadDeleted(address, await this.requireStill(resource, deletion));
      await this.hooks.run(address, { kind: "ERASE", before, after: undefined });
      await this.requireStill(resource, deletion);
    }
    const site = "key" in at ? history.siteOf(at) : history.siteOfNode(at);
    if ("key" in at) this.transaction.eraseDeletion(at, deletion);
    else this.transaction.eraseAnywhere(resource, deletion, site);
    this.journal.erased(resource, site, deletion);
  }

  /** It changes nothing of the resource itself, so no hook runs. */
  extend(at: TreeNode, deletion: DeletedRow, expire_time: Date): void {
    const site = history.siteOfNode(at);
    this.transaction.extend(at.resource, deletion, expire_time, site);
    this.journal.extended(at.resource, site, deletion, expire_time);
  }

  async attempt<T>(work: () => Promise<T>): Promise<T> {
    const takeBack = this.transaction.savepoint();
    try {
      return await work();
    } catch (error) {
      takeBack();
      throw error;
    }
  }

  private async beforeRemoval(
    kind: "DELETE" | "ERASE",
    place: LivePlace,
    force: boolean,
  ): Promise<LivePlace> {
    this.lookup.requireBelow(place);
    if (place.row._children && !force) throw hasChildren(pathOf(place));
    if (!this.hooks.has(place.resource)) return place;
    await this.hooks.run(place, { kind, before: loadLive(place, place.row), after: undefined });
    return this.afresh(place);
  }

  private async claimUnique(to: Place, row: LivePlace["row"], key?: string): Promise<void> {
    if (to.resource.uniqueFields.length === 0) return;
    await claimUniqueValues(this, to, loadLive(to, row), key === undefined ? undefined : { key });
  }

  /** A hook may have added children here, or changed an ancestor. Anything more would be lost. */
  private async afresh<P extends Place>(place: P): Promise<P> {
    const now = await this.transaction.locate(place);
    const isSamePlace = now.resource === place.resource && now.key === place.key;
    if (isSamePlace && now.row?.etag === place.row?.etag) return now as P;
    throw movedUnderfoot(place.resource);
  }

  private async requireStill(resource: Resource, { _id }: DeletionStub): Promise<DeletedRow> {
    const deletion = await this.transaction.trash.byId(resource, _id);
    if (!deletion) throw movedUnderfoot(resource);
    return deletion;
  }
}

const isSame = ({ ownFields }: Resource, a: Message, b: Message): boolean =>
  ownFields.every(({ property }) => sameValue(a[property], b[property]));

/** Those that the proto declares. A hook is shown no new etag, since that is not made yet. */
function withEngineFields({ live }: Resource, values: Message, filled: Message): Message {
  const whole = { ...values };
  for (const name in filled)
    if (name !== "etag" && live.type.byName.has(name)) whole[name] = filled[name];
  return whole;
}
