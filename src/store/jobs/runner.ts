/**
 * Runs the jobs of one kind as they fall due, on whichever instance gets to them first.
 *
 * A lease only saves work: every job can be run twice, or resumed halfway, without harm.
 */

import type { Document } from "mongodb";
import { type Budget, budgetOf } from "../connection/budget.js";
import { JOB_KINDS, JOBS, type JobRow } from "../rows/layout.js";
import type { Transaction } from "../rows/transaction.js";
import type { Store } from "../store.js";

export interface JobKind<Job extends JobRow> {
  kind: Job["kind"];
  /** Narrows the due jobs to those that this runner takes. */
  only?(now: Date): Document;
  /** How many jobs are leased at a time. */
  batchSize: number;
  newestFirst?: boolean;
  /** Jobs that take longer are put back, behind those that are waiting, and marked `long`. */
  turnMs?: number;
  /** Runs in the transaction that takes the lease, and gives the jobs as they are to be stored. */
  onLease?(transaction: Transaction, jobs: Job[]): Promise<Job[]>;
  /** Calls `checkpoint` after each lasting step: it renews the lease, or throws to end the run. */
  run(jobs: Job[], checkpoint: () => Promise<void>): Promise<void>;
}

const LEASE_MS = 6000;
const STEP_MS = 30_000;

export const stepBudget = (): Budget => ({ ...budgetOf(STEP_MS), isJob: true });

class TurnIsOver extends Error {}

/** Returns whether there was any. */
export async function runDueJobs<Job extends JobRow>(
  store: Store,
  kind: JobKind<Job>,
  stopping: AbortSignal,
): Promise<boolean> {
  const jobs = await lease(store, kind);
  if (jobs.length === 0) return false;
  const table = store.database.table<JobRow>(JOBS);
  const these = { _id: { $in: jobs.map((job) => job._id) } };
  const turnEnd = performance.now() + (kind.turnMs ?? Number.POSITIVE_INFINITY);
  let renewedAt = performance.now();
  async function checkpoint(): Promise<void> {
    stopping.throwIfAborted();
    if (performance.now() > turnEnd) throw new TurnIsOver();
    if (performance.now() - renewedAt < LEASE_MS / 3) return;
    renewedAt = performance.now();
    await table.updateMany(these, { $set: { due_time: leaseEnd(store.now()) } });
  }
  try {
    await kind.run(jobs, checkpoint);
    await table.deleteMany(these);
  } catch (error) {
    if (!(error instanceof TurnIsOver)) throw error;
    await table.updateMany(these, { $set: { due_time: store.now(), long: true } });
  }
  return true;
}

async function lease<Job extends JobRow>(store: Store, jobs: JobKind<Job>): Promise<Job[]> {
  const { kind, only, batchSize, newestFirst, onLease } = jobs;
  const asOf = store.now();
  const candidates = await store.database
    .table<JobRow>(JOBS)
    .find({ kind, due_time: { $lte: asOf }, ...only?.(asOf) })
    .sort({ due_time: newestFirst ? -1 : 1 })
    .limit(batchSize)
    .map((job) => job._id)
    .toArray();
  if (candidates.length === 0) return [];
  return store.write(stepBudget(), {
    needs: candidates.map((id) => ({ table: JOBS, id })),
    async run(transaction) {
      const { rows, now } = transaction;
      const due = candidates
        .flatMap((id) => rows.peek<Job>(JOBS, id) ?? [])
        .filter((job) => job.due_time <= now);
      const taken = (await onLease?.(transaction, due)) ?? due;
      for (const job of taken) rows.put(JOBS, { ...job, due_time: leaseEnd(now), leased: true });
      return taken;
    },
  });
}

const leaseEnd = (now: Date): Date => new Date(now.getTime() + LEASE_MS);

/** Clauses for `$or`: a job has been leased, or was to run at once. */
export const NOT_AWAITING_EXPIRY: Document[] = [{ leased: true }, { deletion: null }];

/**
 * The jobs that are due, or that some instance is running. One may have been made or leased since
 * `now` was read, so the range, which spares the query all later expiries, reaches further.
 */
export const underWay = (now: Date): Document => ({
  due_time: { $lte: leaseEnd(new Date(now.getTime() + STEP_MS)) },
  $or: [...NOT_AWAITING_EXPIRY, { due_time: { $lte: now } }],
});

export async function isAnyDue({ database }: Store): Promise<boolean> {
  const due = { kind: { $in: JOB_KINDS }, due_time: { $lte: database.clock.now() } };
  return (await database.table<JobRow>(JOBS).findOne(due, { projection: { _id: 1 } })) !== null;
}

export function countBacklog({ database }: Store): Promise<number> {
  const filter = { kind: { $in: JOB_KINDS }, ...underWay(database.clock.now()) };
  return database.table<JobRow>(JOBS).countDocuments(filter, { maxTimeMS: 2000 });
}
