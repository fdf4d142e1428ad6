/** Lets waiting reads share a snapshot. A read only ever joins queries that are not yet sent. */

import { type Budget, sharedBudget } from "../connection/budget.js";
import type { Database } from "../connection/database.js";
import { RowCache } from "../rows/row-cache.js";
import { View } from "../rows/view.js";
import type { Outcome, Task } from "./batch.js";
import { dropSpent, type QueueObserver, settle, type Waiting } from "./waiting.js";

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
      if (this.options.maxBatch === 1) return void this.run([waiting]);
      this.queue.push(waiting);
      if (this.draining) return;
      this.draining = true;
      // The calls that arrived in this turn of the event loop go together; no timer is waited for.
      setImmediate(() => void this.drain());
    });
  }

  /** While one batch is at MongoDB, the next fills up. */
  private async drain(): Promise<void> {
    for (;;) {
      this.queue = dropSpent(this.queue);
      if (this.queue.length === 0) break;
      await this.run(this.queue.splice(0, this.options.maxBatch));
    }
    this.draining = false;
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
