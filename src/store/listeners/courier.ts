/**
 * Delivers the changes to one listener: many trees at once, and each in its order. All queries are
 * made by `step`, one after another, so a queue that is not busy is read as it really is.
 */

import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import type { ChangeRow } from "../history/change-row.js";
import type { LiveRow } from "../rows/layout.js";
import type { Store } from "../store.js";
import type { Stretch } from "./backlog.js";
import { Backlog } from "./backlog.js";
import type { DeliveryRow } from "./delivery-row.js";
import { Lease } from "./lease.js";

const TREES_AT_ONCE = 64;
const MOST_ROWS = 10_000;
const MOST_BYTES = 32 * 1024 * 1024;

export interface Recipient {
  /** Rejects if the change is to be delivered again. */
  hear(change: ChangeRow, arrival: LiveRow | undefined): Promise<void>;
  onFailure(error: unknown, change: ChangeRow, failures: number): void;
  /** Another step would find work at once. */
  wake(): void;
}

interface Done {
  stretch: Stretch;
  delivered: string[];
  failed?: DeliveryRow;
}

export class Courier {
  readonly backlog: Backlog;
  private readonly lease: Lease;
  private readonly inTurn = pLimit(TREES_AT_ONCE);
  /** By queue. Each stays here until what came of it is stored. */
  private readonly busy = new Map<string, Promise<void>>();
  private readonly done: Done[] = [];
  private readonly held = { rows: 0, bytes: 0 };
  private isStopping = false;

  constructor(
    store: Store,
    key: string,
    private readonly recipient: Recipient,
  ) {
    this.backlog = new Backlog(store, key);
    this.lease = new Lease(store, key);
  }

  /** Returns whether to take the next one at once. */
  async step(): Promise<boolean> {
    const started = performance.now();
    await this.lease.seek();
    await this.settle();
    if (!this.lease.isHeld || this.isFull) return false;
    const { stretches, isRoundOver } = await this.backlog.next();
    for (const stretch of stretches.filter(({ queue }) => !this.busy.has(queue))) {
      this.weigh(stretch, 1);
      this.busy.set(
        stretch.queue,
        this.inTurn(() => this.deliver(stretch)),
      );
    }
    if (isRoundOver) return false;
    // By then a quick listener is done. As much rest as work leaves the server to callers.
    await nextTurn();
    await sleep(performance.now() - started);
    return true;
  }

  /** After the last step. What is not stored by then is delivered again. */
  async stop(): Promise<void> {
    this.isStopping = true;
    await Promise.all(this.busy.values());
    await this.settle();
    await this.lease.release();
  }

  private async deliver(stretch: Stretch): Promise<void> {
    const done: Done = { stretch, delivered: [] };
    for (const row of stretch.rows) {
      const { _id, change, resource, failures = 0 } = row;
      if (this.isStopping || !this.lease.isHeld) break;
      try {
        if (change) await this.recipient.hear(change, resource);
        done.delivered.push(_id);
      } catch (error) {
        if (change) this.recipient.onFailure(error, change, failures + 1);
        done.failed = row;
        break;
      }
    }
    this.done.push(done);
    if (!done.failed && (stretch.mayGoOn || this.isFull)) this.recipient.wake();
  }

  private async settle(): Promise<void> {
    const done = [...this.done];
    await this.backlog.remove(done.flatMap(({ delivered }) => delivered));
    await this.backlog.postpone(done.flatMap(({ failed }) => failed ?? []));
    for (const { stretch } of this.done.splice(0, done.length)) {
      this.weigh(stretch, -1);
      this.busy.delete(stretch.queue);
    }
  }

  private get isFull(): boolean {
    return this.held.rows >= MOST_ROWS || this.held.bytes >= MOST_BYTES;
  }

  private weigh({ rows }: Stretch, sign: 1 | -1): void {
    this.held.rows += sign * rows.length;
    for (const { bytes } of rows) this.held.bytes += sign * bytes;
  }
}
