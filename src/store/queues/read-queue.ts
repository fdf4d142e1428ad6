/** Lets waiting reads share a snapshot. A read only ever joins queries that are not yet sent. */

import { setImmediate as nextTurn } from "node:timers/promises";
import { type Budget, sharedBudget } from "../connection/budget.js";
import type { Database } from "../connection/database.js";
import { RowCache } from "../rows/row-cache.js";
import { View } from "../rows/view.js";
import type { Outcome, Task } from "./batch.js";
import { dropSpent, type QueueObserver, settle, type Waiting } from "./waiting.js";

const MAX_TURNS = 4;

export class ReadQueue {
  private queue: Waiting<View>[] = [];
  private draining = false;

  constructor(
    private readonly database: Database,
    private readonly options: { maxBatch: number; observer: QueueObserver },
    private readonly runBatch: (view: View, tasks: Task<View>[]) => Promise<Outcome[]>,
  ) {}

  submit<T>(budget: Budget, task: Task<View>): Promise<T> {
    return new Promise((resolve, reject) => {
      const waiting: Waiting<View> = { task, budget, resolve, reject };
      if (this.options.maxBatch === 1) {
        void this.run([waiting]);
        return;
      }
      this.queue.push(waiting);
      if (this.draining) return;
      this.draining = true;
      void this.drain();
    });
  }

  /** While one batch is at MongoDB, the next fills up. */
  private async drain(): Promise<void> {
    while (this.queue.length > 0) {
      await this.gather();
      this.queue = dropSpent(this.queue);
      if (this.queue.length > 0) await this.run(this.queue.splice(0, this.options.maxBatch));
    }
    this.draining = false;
  }

  /**
   * A query costs as much as several calls, so the batch takes in what the sockets already
   * hold: it waits while each turn of the event loop brings more. No timer is waited for.
   */
  private async gather(): Promise<void> {
    for (let turn = 0; turn < MAX_TURNS && this.queue.length < this.options.maxBatch; turn++) {
      const before = this.queue.length;
      await nextTurn();
      if (this.queue.length === before) return;
    }
  }

  private async run(batch: Waiting<View>[]): Promise<void> {
    const { database } = this;
    const budget = sharedBudget(batch.map((waiting) => waiting.budget));
    const tasks = batch.map((waiting) => waiting.task);
    this.options.observer.batch("read", batch.length);
    try {
      const outcomes = await database.snapshot(budget, (session) =>
        this.runBatch(new View(new RowCache(database, session, budget)), tasks),
      );
      settle(batch, outcomes);
    } catch (error) {
      for (const waiting of batch) waiting.reject(error);
    }
  }
}
