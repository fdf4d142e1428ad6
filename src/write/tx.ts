/** The `tx` of a hook or of a method that writes. */

import type { Message } from "../aep/fields.js";
import { alreadyExists } from "../aep/resource-errors.js";
import type { Tx } from "../call/definition.js";
import { type Address, pathOf } from "../model/resources.js";
import { type LivePlace, loadLive } from "../store/index.js";
import type { Changes } from "./changes.js";
import type { OwnRun } from "./own-run.js";
import { fitted, lend, withValues } from "./own-values.js";
import { addressAt, deletionAt, destinationOf, newAddressAt } from "./paths.js";
import { refuseOthers, txReads } from "./tx-reads.js";

/** With what a batch may hold already, less than MongoDB takes in one command. */
const MAX_CHANGED_BYTES = 12 * 1024 * 1024;

/** `subject` is what the code was called about. It has read that too. */
export function openTx(changes: Changes, run: OwnRun, subject?: Address): Tx {
  const { lookup, transaction, turn } = changes;
  const { api } = changes.service;

  async function prepareAddress(address: Address): Promise<void> {
    const read = subject ? [address, subject] : [address];
    await turn.load(read.map((one) => ({ address: one, trash: "never" })));
    for (const one of read) transaction.protect(one);
  }

  /** One that is refused leaves nothing behind, so the code may catch that and go on. */
  const change = <R>(
    addresses: () => [Address, ...Address[]],
    make: (...addresses: [Address, ...Address[]]) => Promise<LivePlace | undefined>,
  ): Promise<R> =>
    run.step(async () => {
      const named = addresses();
      for (const address of named) lookup.requireWithin(address);
      for (const address of named) await prepareAddress(address);
      const place = await changes.attempt(() => make(...named));
      if (transaction.changedBytes > MAX_CHANGED_BYTES) {
        throw new RangeError("It changes more than the 8 MiB or so that one call may");
      }
      return (place && lend(place.resource.live.type, loadLive(place, place.row))) as R;
    });

  function setting({ resource }: Address, given: unknown) {
    const values = fitted(resource.live.type, given);
    return (base: Message) => withValues(resource, base, values);
  }

  const { get, list, count } = txReads({
    api,
    lookup,
    step: (work) => run.step(work),
    prepareAddress,
    prepareQuery: (resource, isInOneTree) => transaction.prepareQuery(resource, isInOneTree),
  });

  return {
    get,
    list,
    count,
    create: (path, values) =>
      change(
        () => [newAddressAt(api, path)],
        async (address) => {
          const place = await lookup.place(address);
          if (place.row) throw alreadyExists(pathOf(place), "choose another id");
          return changes.save(place, setting(address, values ?? {}));
        },
      ),
    update: (path, values) =>
      change(
        () => [addressAt(api, path)],
        async (address) => changes.save(await lookup.live(address), setting(address, values)),
      ),
    move: (path, to) =>
      change(
        () => [addressAt(api, path), destinationOf(addressAt(api, path), to)],
        async (from, target = from) => changes.move(await lookup.live(from), target),
      ),
    delete: (path, { force = false, ...others } = {}) =>
      change(
        () => [addressAt(api, path)],
        async (address) => {
          refuseOthers("delete", others);
          await changes.delete(await lookup.live(address), force === true);
          return undefined;
        },
      ),
    undelete: (path) =>
      change(
        () => [deletionAt(api, path).address],
        async (address) => {
          lookup.requireBelow(address);
          const { from, deletion } = await lookup.restorable(
            address,
            deletionAt(api, path).deletionId,
          );
          if (from.row) throw alreadyExists(pathOf(from), "delete or move that one first");
          return changes.undelete(from, deletion, from);
        },
      ),
  };
}
