/** Runs a batch of writes as one MongoDB transaction. */

import { setTimeout as sleep } from "node:timers/promises";
import { type ClientSession, MongoServerError } from "mongodb";
import { databaseUnavailable } from "../../aep/call-errors.js";
import { type Budget, isSpent } from "../connection/budget.js";
import type { Database } from "../connection/database.js";
import { classify } from "../connection/failures.js";
import type { Guarding } from "../rows/claims.js";
import { flush } from "../rows/flush.js";
import { RowCache } from "../rows/row-cache.js";
import { type Retention, Transaction } from "../rows/transaction.js";
import { type Company, type Departure, Turn } from "../rows/turn.js";
import { type Outcome, outcomeOf, type Task } from "./batch.js";

export interface Batch {
  writes: readonly { task: Task<Transaction>; wasPostponed?: boolean }[];
  budget: Budget;
  detach(): void;
  stripe(): number;
  /** Set if it fails: the trees that it had claimed. */
  trees?: string[];
}

/**
 * All but an `Outcome` have done nothing. One that is `postponed` goes to the front of a later
 * batch, one that is `waiting` gets a transaction of its own, and `undefined` did not fit.
 */
export type WriteOutcome = Outcome | "postponed" | "waiting" | undefined;

/** The write at this index is still running, so the others have to start again without it. */
export class Overrun extends Error {
  constructor(readonly index: number) {
    super("A write took too long for a shared transaction");
  }
}

const COMMIT_PAUSE_MS = 50;
/** A small request can move a large row, and a transaction must fit in a command and the cache. */
const MAX_CHANGED_BYTES = 4 * 1024 * 1024;
/** After this many, a write makes its own queries. */
const GATHERING_ROUNDS = 3;

function takeTurn(
  transaction: Transaction,
  task: Task<Transaction>,
  company: Company,
): Promise<Outcome | Departure> {
  return new Promise((resolve, reject) => {
    transaction.turn = new Turn(transaction, company, resolve);
    outcomeOf(task, transaction).then(resolve, reject);
  });
}

/**
 * Runs each write in turn. One that throws takes back its own changes, and no others.
 *
 * A write that changes nothing claims nothing, so what it read holds only as of the snapshot. If
 * it also read a change of this batch, which holds only as of the commit, the two may never have
 * been true together. It is then postponed.
 */
async function runWrites(
  transaction: Transaction,
  { writes, detach }: Batch,
): Promise<WriteOutcome[]> {
  const { rows } = transaction;
  const isShared = writes.length > 1;
  const outcomes: WriteOutcome[] = writes.map(() => undefined);
  let pending = [...writes.entries()];
  let needs = writes.flatMap(({ task }) => task.needs);
  for (let round = 0; pending.length > 0; round++) {
    await transaction.prefetch(needs);
    const gathering: typeof pending = [];
    needs = [];
    for (const [index, write] of pending) {
      if (rows.changedBytes > MAX_CHANGED_BYTES) return outcomes;
      // One that was postponed keeps its place at the front, or it could be postponed for ever.
      const mayGather = isShared && round < GATHERING_ROUNDS && !write.wasPostponed;
      const result = await takeTurn(transaction, write.task, { isShared, mayGather, detach });
      transaction.turn.end();
      if (result.status === "overrunning") throw new Overrun(index);
      if (result.status !== "fulfilled") rows.discard();
      if (result.status === "gathering") {
        gathering.push([index, write]);
        needs.push(...result.needs);
      } else if (result.status === "waiting") outcomes[index] = "waiting";
      else outcomes[index] = rows.hasOnlyReadOthers ? "postponed" : result;
      rows.keep();
    }
    pending = gathering;
  }
  return outcomes;
}

/** If this throws, nothing was committed, and the batch may be run again. */
export async function runTransaction(
  database: Database,
  policy: Retention & Guarding,
  batch: Batch,
): Promise<WriteOutcome[]> {
  const session = database.client.startSession();
  const rows = new RowCache(database, session, batch.budget);
  const transaction = new Transaction(rows, policy);
  let isInUse = false;
  try {
    session.startTransaction({ readConcern: { level: "snapshot" } });
    const outcomes = await runWrites(transaction, batch);
    transaction.claimStripes(batch.stripe());
    await flush(rows);
    // Refusals wait for the commit too: only it shows that what they read will last.
    const doubt = await commit(session, batch.budget);
    await database.majority.outlastOldLeases();
    const inDoubt = (outcome: WriteOutcome): WriteOutcome =>
      typeof outcome === "object" ? { status: "rejected", reason: doubt } : outcome;
    return doubt ? outcomes.map(inDoubt) : outcomes;
  } catch (error) {
    isInUse = error instanceof Overrun;
    batch.trees = transaction.trees;
    throw error;
  } finally {
    transaction.turn.end();
    rows.close();
    // This aborts a transaction that is still open, for which it would wait for a primary.
    const ended = session.endSession();
    if (database.reachable && !isInUse) await ended;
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
