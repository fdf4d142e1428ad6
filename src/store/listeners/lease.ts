/** One instance at a time delivers to a listener, which is what keeps a tree's changes in order. */

import { randomUUID } from "node:crypto";
import type { Store } from "../store.js";
import { listenerRows, register, rowIdOf } from "./registry.js";

const LEASE_MS = 6000;
const RENEW_MS = LEASE_MS / 6;
/** No delivery begins this close to the end, when another instance may be about to take over. */
const MARGIN_MS = 1000;

export class Lease {
  private readonly holder = randomUUID();
  private askedAt = Number.NEGATIVE_INFINITY;
  private wasGranted = false;

  constructor(
    private readonly store: Store,
    private readonly key: string,
  ) {}

  get isHeld(): boolean {
    return this.wasGranted && performance.now() < this.askedAt + LEASE_MS - MARGIN_MS;
  }

  /** Takes or renews it, unless that was tried a moment ago. */
  async seek(): Promise<void> {
    const askedAt = performance.now();
    if (askedAt - this.askedAt < RENEW_MS) return;
    const { store, key, holder } = this;
    if (!store.database.listeners.includes(key)) await register(store, key);
    const now = store.now().getTime();
    // An end too far ahead was set by a clock that has since gone back.
    const isFree = { $not: { $gt: new Date(now), $lt: new Date(now + 2 * LEASE_MS) } };
    const { matchedCount } = await listenerRows(store.database).updateOne(
      { _id: rowIdOf(key), $or: [{ holder }, { lease_end: isFree }] },
      { $set: { holder, lease_end: new Date(now + LEASE_MS) } },
    );
    this.wasGranted = matchedCount > 0;
    this.askedAt = askedAt;
  }

  async release(): Promise<void> {
    if (!this.wasGranted) return;
    this.wasGranted = false;
    await listenerRows(this.store.database).updateOne(
      { _id: rowIdOf(this.key), holder: this.holder },
      { $set: { lease_end: this.store.now() } },
    );
  }
}
