/**
 * Runs the jobs of one kind as they fall due, on whichever instance gets to them first.
 *
 * A lease only saves work: every job can be run twice, or resumed halfway, without harm.
 */

import { setTimeout as sleep } from "node:timers/promises";
import type { Document } from "mongodb";
import { type Budget, budgetOf } from "../connection/budget.js";
import { JOBS, type JobRow } from "../rows/layout.js";
import type { Transaction } from "../rows/transaction.js";
import type { Store } from "../store.js";

export interface JobKind<Job extends JobRow> {
  kind: Job["kind"];
  /** Narrows the jobs to those that this instance knows how to run. */
  only?: Document;
  /** How many jobs are leased at a time. */
  batchSize: number;
  /** Runs in the transaction that takes the lease. */
  onLease?(transaction: Transaction, job: Job): void;
  /** Calls `checkpoint` between steps: it renews the lease, or throws if the server is stopping. */
  run(jobs: Job[], checkpoint: () => Promise<void>): Promise<void>;
}

const POLL_MS = 500;
const LEASE_MS = 6000;

export const stepBudget = (): Budget => budgetOf(30_000);

export class JobRunner<Job extends JobRow> {
  private readonly stopping = new AbortController();
  private pause = new AbortController();
  private readonly running: Promise<void>;

  constructor(
    private readonly store: Store,
    private readonly jobs: JobKind<Job>,
    private readonly onError: (error: unknown) => void,
  ) {
    this.running = this.loop();
  }

  /** Looks for work now, instead of at the next poll. */
  wake(): void {
    this.pause.abort();
  }

  stop(): Promise<void> {
    this.stopping.abort();
    this.wake();
    return this.running;
  }

  private async loop(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      this.pause = new AbortController();
      try {
        if (this.store.reachable && (await this.runDue())) continue;
      } catch (error) {
        if (!signal.aborted) this.onError(error);
      }
      await sleep(POLL_MS, undefined, { signal: this.pause.signal }).catch(() => {});
    }
  }

  private async runDue(): Promise<boolean> {
    const leased = await this.lease();
    if (leased.length === 0) return false;
    const { database } = this.store;
    const table = database.table<JobRow>(JOBS);
    const these = { _id: { $in: leased.map((job) => job._id) } };
    let renewedAt = performance.now();
    await this.jobs.run(leased, async () => {
      this.stopping.signal.throwIfAborted();
      if (performance.now() - renewedAt < LEASE_MS / 3) return;
      renewedAt = performance.now();
      await table.updateMany(these, { $set: { due_time: leaseEnd(database.clock.now()) } });
    });
    await table.deleteMany(these);
    return true;
  }

  private async lease(): Promise<Job[]> {
    const { database } = this.store;
    const { kind, only, batchSize, onLease } = this.jobs;
    const candidates = await database
      .table<JobRow>(JOBS)
      .find({ ...only, kind, due_time: { $lte: database.clock.now() } })
      .sort({ due_time: 1 })
      .limit(batchSize)
      .map((job) => job._id)
      .toArray();
    if (candidates.length === 0) return [];
    return this.store.write(stepBudget(), {
      needs: candidates.map((id) => ({ table: JOBS, id })),
      async run(transaction) {
        const { rows, now } = transaction;
        const due = candidates
          .flatMap((id) => rows.peek<Job>(JOBS, id) ?? [])
          .filter((job) => job.due_time <= now);
        for (const job of due) {
          rows.put(JOBS, { ...job, due_time: leaseEnd(now), leased: true });
          onLease?.(transaction, job);
        }
        return due;
      },
    });
  }
}

const leaseEnd = (now: Date): Date => new Date(now.getTime() + LEASE_MS);

/** How many jobs are due or under way. */
export function countBacklog({ database }: Store): Promise<number> {
  const now = database.clock.now();
  const filter = {
    kind: { $in: ["erase", "operation"] as const },
    due_time: { $lte: leaseEnd(now) },
    $or: [{ leased: true }, { due_time: { $lte: now } }],
  };
  return database.table<JobRow>(JOBS).countDocuments(filter, { maxTimeMS: 2000 });
}
