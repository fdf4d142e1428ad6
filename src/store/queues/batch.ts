/** Runs a batch: reads on one snapshot, or writes as one MongoDB transaction. */

import { setTimeout as sleep } from "node:timers/promises";
import { type ClientSession, MongoError, MongoServerError } from "mongodb";
import { databaseUnavailable } from "../../aep/call-errors.js";
import { type Budget, isSpent } from "../connection/budget.js";
import type { Database } from "../connection/database.js";
import { classify, NotReadyError } from "../connection/failures.js";
import { flush } from "../rows/flush.js";
import { RowCache } from "../rows/row-cache.js";
import { type Retention, Transaction } from "../rows/transaction.js";
import type { Need, View } from "../rows/view.js";

/** One call's share of a batch. `run` may be run again, so it must have no effects of its own. */
export interface Task<On extends View, Result = unknown> {
  needs: readonly Need[];
  run(view: On): Promise<Result>;
}

export type Outcome = PromiseSettledResult<unknown>;
/** A postponed write has done nothing, and is to be run in a later batch. */
export type WriteOutcome = Outcome | "postponed";

const COMMIT_PAUSE_MS = 50;
/** A small request can move a large row, and a transaction must fit in a command and the cache. */
const MAX_CHANGED_BYTES = 4 * 1024 * 1024;

/** A failure of the database is thrown, since it is the whole batch's. */
async function outcomeOf<On extends View>(task: Task<On>, view: On): Promise<Outcome> {
  try {
    return { status: "fulfilled", value: await task.run(view) };
  } catch (reason) {
    if (reason instanceof MongoError || reason instanceof NotReadyError) throw reason;
    return { status: "rejected", reason };
  }
}

export async function runReads(view: View, tasks: readonly Task<View>[]): Promise<Outcome[]> {
  await view.prefetch(tasks.flatMap((task) => task.needs));
  const outcomes: Outcome[] = [];
  for (const task of tasks) outcomes.push(await outcomeOf(task, view));
  return outcomes;
}

/** For reads whose result is a function: once all have run, each gives what its function does. */
export async function runInTwoSteps(view: View, tasks: readonly Task<View>[]): Promise<Outcome[]> {
  const finishing = (await runReads(view, tasks)).map((first) => ({
    needs: [],
    run: () =>
      first.status === "fulfilled"
        ? (first.value as () => Promise<unknown>)()
        : Promise.reject(first.reason),
  }));
  return runReads(view, finishing);
}

/**
 * Runs each write in turn. One that throws takes back its own changes, and no others. Once the
 * changes are large, the remaining writes are not run, and have no outcome.
 *
 * A write that changes nothing claims nothing, so what it read holds only as of the snapshot. If
 * it also read a change of this batch, which holds only as of the commit, the two may never have
 * been true together. It is then postponed.
 */
async function runWrites(
  transaction: Transaction,
  tasks: readonly Task<Transaction>[],
): Promise<WriteOutcome[]> {
  const { rows } = transaction;
  await transaction.prefetch(tasks.flatMap((task) => task.needs));
  const outcomes: WriteOutcome[] = [];
  for (const task of tasks) {
    if (rows.changedBytes > MAX_CHANGED_BYTES) break;
    const outcome = await outcomeOf(task, transaction);
    if (outcome.status === "rejected") rows.discard();
    outcomes.push(rows.hasOnlyReadOthers ? "postponed" : outcome);
    rows.keep();
  }
  return outcomes;
}

/** If this throws, nothing was committed, and the batch may be run again. */
export async function runTransaction(
  database: Database,
  retention: Retention,
  budget: Budget,
  tasks: readonly Task<Transaction>[],
): Promise<WriteOutcome[]> {
  const session = database.client.startSession();
  try {
    session.startTransaction({ readConcern: { level: "snapshot" } });
    const rows = new RowCache(database, session, budget);
    const outcomes = await runWrites(new Transaction(rows, retention), tasks);
    await flush(rows);
    // Refusals wait for the commit too: only it shows that what they read will last.
    const doubt = await commit(session, budget);
    await database.majority.outlastOldLeases();
    return doubt ? outcomes.map(() => ({ status: "rejected", reason: doubt })) : outcomes;
  } finally {
    // This aborts a transaction that is still open, for which it would wait for a primary.
    const ended = session.endSession();
    if (database.reachable) await ended;
  }
}

/**
 * Commits, or throws if MongoDB says that it did not. While the result is unknown only the commit
 * is repeated, never the writes; if time runs out first, returns the error for the callers.
 */
async function commit(session: ClientSession, budget: Budget): Promise<Error | undefined> {
  for (;;) {
    try {
      await session.commitTransaction();
      return undefined;
    } catch (error) {
      if (error instanceof MongoServerError && error.hasErrorLabel("TransientTransactionError")) {
        throw error;
      }
      if (isSpent(budget) || classify(error) === "unexpected") return databaseUnavailable(error);
      await sleep(COMMIT_PAUSE_MS);
    }
  }
}
