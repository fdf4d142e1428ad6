/** The way into the database for everything above: shared reads, shared writes, and scans. */

import type { Resource } from "../model/resources.js";
import { endAbandonedTransactions } from "./connection/abandoned.js";
import type { Budget } from "./connection/budget.js";
import { Database } from "./connection/database.js";
import { listenersOf } from "./listeners/delivery-row.js";
import { runInTwoSteps, runReads, type Task } from "./queues/batch.js";
import { ReadQueue } from "./queues/read-queue.js";
import { type InPlace, Scans } from "./queues/scans.js";
import type { QueueObserver } from "./queues/waiting.js";
import { type Write, WriteQueue } from "./queues/write-queue.js";
import type { Guarding } from "./rows/claims.js";
import type { Retention } from "./rows/transaction.js";
import type { View } from "./rows/view.js";
import { prepare } from "./schema/prepare.js";

interface StoreOptions extends Retention, Guarding {
  uri: string;
  defaultDatabase: string;
  resources: readonly Resource[];
  /** The most calls that share a transaction or a snapshot; 1 turns batching off. */
  maxBatch: number;
  observer: QueueObserver;
  warn(message: string, error?: unknown): void;
}

const UNSTICK_INTERVAL_MS = 1000;

/** What a method may do with the store. */
export type StoreFront = Pick<
  Store,
  | "read"
  | "readTogether"
  | "write"
  | "scan"
  | "lend"
  | "now"
  | "pageTokenSecret"
  | "reachable"
  | "historyMs"
>;

export class Store {
  private readonly reads: ReadQueue;
  private readonly writes: WriteQueue;
  private readonly lists: ReadQueue;
  private readonly scans: Scans;
  private nextUnstick = 0;

  private constructor(
    readonly database: Database,
    readonly pageTokenSecret: Uint8Array,
    private readonly options: StoreOptions,
  ) {
    this.reads = new ReadQueue(database, options, runReads);
    this.lists = new ReadQueue(database, options, runInTwoSteps);
    this.scans = new Scans(database);
    this.writes = new WriteQueue(database, { ...options, onStuck: () => void this.unstick() });
  }

  static async open(options: StoreOptions): Promise<Store> {
    const database = await Database.connect(options.uri, options.defaultDatabase);
    try {
      const settings = await prepare(database, options.resources, options.warn);
      return new Store(database, settings.page_token_secret, options);
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  get reachable(): boolean {
    return this.database.reachable;
  }

  /** Whether the API has a listener, on this instance or on another. */
  get isHeard(): boolean {
    return listenersOf(this.database, this.apiName).length > 0;
  }

  get apiName(): string {
    return this.options.apiName;
  }

  get historyMs(): number {
    return this.options.historyMs;
  }

  /** By the database's clock. */
  now(): Date {
    return this.database.clock.now();
  }

  /** For reads by key, which share a snapshot and its queries with whichever others are waiting. */
  read<T>(budget: Budget, task: Task<View, T>): Promise<T> {
    return this.reads.submit<T>(budget, task);
  }

  /**
   * For short lists, in a queue apart from the reads by key. Each task of a batch says what it
   * wants and returns how to read it, so that they can all share one query.
   */
  readTogether<T>(budget: Budget, task: Task<View, () => Promise<T>>): Promise<T> {
    return this.lists.submit<T>(budget, task);
  }

  /** Resolves once the changes are journaled on a majority. */
  write<T>(budget: Budget, task: Write<T>): Promise<T> {
    return this.writes.submit(budget, task);
  }

  /** For reads that may be slow: each has its own snapshot, and only slow ones wait for it. */
  scan<T>(budget: Budget, read: (view: View) => Promise<T>): Promise<T> {
    return this.scans.run(budget, read);
  }

  /** A snapshot for the API's own code. */
  lend<T>(budget: Budget, read: (view: View, inPlace: InPlace) => Promise<T>): Promise<T> {
    return this.scans.lend(budget, read);
  }

  close(): Promise<void> {
    return this.database.close();
  }

  private async unstick(): Promise<void> {
    if (performance.now() < this.nextUnstick) return;
    this.nextUnstick = performance.now() + UNSTICK_INTERVAL_MS;
    try {
      const count = await endAbandonedTransactions(this.database);
      if (count > 0) this.options.warn(`Ended ${count} abandoned transaction(s)`);
    } catch (error) {
      this.options.warn("Could not look for abandoned transactions", error);
    }
  }
}
