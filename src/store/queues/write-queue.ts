/**
 * Group commit: the writes that arrive while one transaction runs share the next. An idle server
 * adds no wait, and one instance never conflicts with itself.
 */

import { takeWithin } from "../../aep/limits.js";
import { type Budget, sharedBudget } from "../connection/budget.js";
import type { Database } from "../connection/database.js";
import { classify, translate } from "../connection/failures.js";
import { type Guarding, treeAt } from "../rows/claims.js";
import { Stripes } from "../rows/guards.js";
import { Refusal } from "../rows/refusal.js";
import type { Retention, Transaction } from "../rows/transaction.js";
import type { Task } from "./batch.js";
import { Holds } from "./holds.js";
import { dropSpent, dropStranded, type QueueObserver, settle, type Waiting } from "./waiting.js";
import { type Batch, Overrun, runTransaction, type WriteOutcome } from "./write-batch.js";

export interface Write<Result = unknown> extends Task<Transaction, Result> {
  /** The size of the request: large ones get smaller batches. */
  bytes?: number;
  /** The method. If one of its calls holds up a batch, the others in it probably would. */
  kind?: string;
  /** It queries tables, and so would miss the changes of others in its transaction. */
  isAlone?: boolean | undefined;
}

interface Queued extends Waiting<Transaction> {
  task: Write;
  bytes: number;
  /** The top-level resource that it is under. Writes conflict only within such a tree. */
  tree: string;
  wasPostponed?: boolean;
  /** It has failed in a transaction of its own, which took this long and claimed these. */
  slow?: { tookMs: number; trees: string[] };
}

/** Writes that go into one transaction, and how they have fared. */
interface Group {
  writes: Queued[];
  failures: number;
}

export interface WriteQueueOptions extends Retention, Guarding {
  maxBatch: number;
  observer: QueueObserver;
  /** Called while a write keeps conflicting, which a dead instance's transaction can cause. */
  onStuck(): void;
  warn(message: string): void;
}

const MAX_BATCH_BYTES = 2 * 1024 * 1024;
const MAX_PAUSE_MS = 100;
const SPLIT_AFTER_FAILURES = 3;
const STUCK_AFTER_FAILURES = 12;
const LEAST_HOLD_MS = 100;
const WATCH_INTERVAL_MS = 250;

export class WriteQueue {
  private fresh: Queued[] = [];
  private readonly due: Group[] = [];
  /** The groups of one tree that wait to be retried. New writes to that tree wait with them. */
  private readonly paused = new Map<string, Group>();
  private readonly holds = new Holds<Queued>((writes) => this.resume(writes));
  private readonly stripes = new Stripes();
  private draining = false;

  constructor(
    private readonly database: Database,
    private readonly options: WriteQueueOptions,
  ) {}

  submit<T>(budget: Budget, task: Write<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const write = { task, budget, resolve, reject, bytes: task.bytes ?? 0, tree: treeOf(task) };
      const paused = this.paused.get(write.tree);
      if (paused) paused.writes.push(write);
      else if (this.options.maxBatch === 1) this.enqueue({ writes: [write], failures: 0 });
      else {
        this.fresh.push(write);
        this.wake();
      }
    });
  }

  private enqueue(group: Group): void {
    // With batching off, every write has a transaction of its own, and they all run at once.
    if (this.options.maxBatch === 1) {
      void this.run(group, "beside");
      return;
    }
    this.due.push(group);
    this.wake();
  }

  private wake(): void {
    if (this.draining) return;
    this.draining = true;
    setImmediate(() => void this.drain());
  }

  /** Retries and new writes take turns, so that neither starves the other. */
  private async drain(): Promise<void> {
    const watch = setInterval(() => {
      this.fresh = dropStranded(this.fresh, this.database);
    }, WATCH_INTERVAL_MS);
    while (this.due.length > 0 || this.fresh.length > 0) {
      const retry = this.due.shift();
      if (retry) await this.run(retry);
      this.fresh = dropSpent(this.fresh);
      await this.run({ writes: this.takeBatch(this.fresh), failures: 0 });
    }
    clearInterval(watch);
    this.draining = false;
  }

  private takeBatch(writes: Queued[]): Queued[] {
    const alone = writes.findIndex(({ task }) => task.isAlone);
    const most = alone < 0 ? writes.length : Math.max(1, alone);
    const candidates = writes.slice(0, Math.min(most, this.options.maxBatch));
    return writes.splice(0, takeWithin(MAX_BATCH_BYTES, candidates, ({ bytes }) => bytes).length);
  }

  /** Resolves when the next batch may start: after this one, or once its one write is slow. */
  private run({ writes: waiting, failures }: Group, where?: "beside"): Promise<void> | undefined {
    const rest = dropSpent(waiting).filter((write) => !this.parks(write));
    const writes = this.takeBatch(rest);
    if (writes.length === 0) return undefined;
    this.options.observer.batch("write", writes.length);
    const started = performance.now();
    let isSlow = false;
    return new Promise((letNextStart) => {
      const batch: Batch = {
        writes,
        budget: sharedBudget(writes.map((write) => write.budget)),
        stripe: () => this.stripes.next(isSlow || where === "beside"),
        detach: () => {
          isSlow = true;
          if (rest.length > 0) this.enqueue({ writes: rest.splice(0), failures });
          letNextStart();
        },
      };
      const [first] = writes;
      const work = runTransaction(this.database, this.options, batch).then(
        (outcomes) => this.conclude(writes, outcomes, rest),
        (error: unknown) => {
          if (error instanceof Overrun) return this.setApart(writes, error.index, rest);
          const tookMs = performance.now() - started;
          if (first && isSlow) first.slow = { tookMs, trees: batch.trees ?? [] };
          this.recover({ writes: [...writes, ...rest], failures: failures + 1 }, error);
        },
      );
      void work.then(letNextStart);
      const { trees, tookMs = 0 } = first?.slow ?? {};
      if (trees) this.holds.hold(trees, LEAST_HOLD_MS + 2 * tookMs, work);
    });
  }

  private conclude(writes: Queued[], outcomes: WriteOutcome[], rest: Queued[]): void {
    const ending = (wanted: WriteOutcome) => writes.filter((_, at) => outcomes[at] === wanted);
    settle(writes, outcomes);
    // The first write of a batch is never postponed, so none at the front waits for ever.
    const postponed = ending("postponed");
    for (const write of postponed) write.wasPostponed = true;
    this.fresh.unshift(...postponed);
    for (const write of ending("waiting")) this.runBeside(write);
    // What did not fit goes on in groups of the size that did.
    const left = [...ending(undefined), ...rest];
    const size = Math.max(1, writes.length + rest.length - left.length);
    while (left.length > 0) this.enqueue({ writes: left.splice(0, size), failures: 0 });
  }

  private setApart(writes: Queued[], index: number, rest: Queued[]): void {
    const kind = writes[index]?.task.kind;
    const slow = writes.filter(({ task }, at) => at === index || (kind && task.kind === kind));
    for (const write of slow) this.runBeside(write);
    const others = writes.filter((write) => !slow.includes(write));
    this.enqueue({ writes: [...others, ...rest], failures: 0 });
  }

  private runBeside(write: Queued): void {
    void this.run({ writes: [write], failures: 0 }, "beside");
  }

  private parks(write: Queued): boolean {
    return !this.holds.isEmpty && this.holds.parks(write, write.slow?.trees ?? [write.tree]);
  }

  /** The quick ones go first, since each slow one holds the tree again. */
  private resume(writes: Queued[]): void {
    const quick = writes.filter(({ slow }) => !slow);
    if (quick.length > 0) this.enqueue({ writes: quick, failures: 0 });
    for (const write of writes) if (write.slow) this.enqueue({ writes: [write], failures: 0 });
  }

  /** Halves a group that keeps failing, until the write or the tree at fault is on its own. */
  private recover({ writes, failures }: Group, error: unknown): void {
    const failure = classify(error);
    if (failure === "unreachable" || (failure === "unexpected" && writes.length === 1)) {
      if (error instanceof Refusal) this.options.warn(error.notice);
      for (const write of writes) write.reject(translate(error));
      return;
    }
    this.options.observer.retry(error instanceof Refusal ? "refused" : failure);
    if (failure === "conflict") this.stripes.avoidOthers();
    if (failure === "conflict" && failures >= STUCK_AFTER_FAILURES) this.options.onStuck();
    let parts = [writes];
    if (failure === "unexpected") parts = halves(writes);
    else if (failure === "conflict" && failures >= SPLIT_AFTER_FAILURES) {
      const trees = halves([...new Set(writes.map((write) => write.tree))]);
      parts = trees.map((half) => writes.filter((write) => half.includes(write.tree)));
    }
    for (const part of parts) this.pause({ writes: part, failures }, parts.length > 1);
  }

  private pause(group: Group, wasSplit: boolean): void {
    const { tree = "", slow } = group.writes[0] ?? {};
    const isOneTree = tree !== "" && !slow && group.writes.every((write) => write.tree === tree);
    if (isOneTree) this.paused.set(tree, group);
    const longest = wasSplit ? 0 : Math.min(MAX_PAUSE_MS, 2 ** group.failures);
    setTimeout(() => {
      if (this.paused.get(tree) === group) this.paused.delete(tree);
      this.enqueue(group);
    }, Math.random() * longest);
  }
}

function treeOf({ needs }: Write): string {
  const address = needs.find((need) => "address" in need)?.address;
  return address ? treeAt(address) : "";
}

function halves<T>(items: T[]): T[][] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)].filter((half) => half.length > 0);
}
