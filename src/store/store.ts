/** The way into the database for everything above: shared reads, shared writes, and scans. */

import pLimit from "p-limit";
import type { Resource } from "../model/resources.js";
import { endAbandonedTransactions } from "./connection/abandoned.js";
import type { Budget } from "./connection/budget.js";
import { Database } from "./connection/database.js";
import type { Task } from "./queues/batch.js";
import { ReadQueue } from "./queues/read-queue.js";
import type { QueueObserver } from "./queues/waiting.js";
import { type Write, WriteQueue } from "./queues/write-queue.js";
import { RowCache } from "./rows/row-cache.js";
import type { Retention } from "./rows/transaction.js";
import { View } from "./rows/view.js";
import { prepare } from "./schema/prepare.js";

export interface StoreOptions extends Retention {
  uri: string;
  defaultDatabase: string;
  resources: readonly Resource[];
  /** The most calls that share a transaction or a snapshot; 1 turns batching off. */
  maxBatch: number;
  observer: QueueObserver;
  warn(message: string, error?: unknown): void;
}

/** Well below the driver's pool of 100 connections, so that slow lists never starve a batch. */
const SCANS_IN_FLIGHT = 32;
const UNSTICK_INTERVAL_MS = 1000;

/** What a method may do with the store. */
export type StoreFront = Pick<
  Store,
  "read" | "write" | "scan" | "now" | "pageTokenSecret" | "reachable"
>;

export class Store {
  private readonly reads: ReadQueue;
  private readonly writes: WriteQueue;
  private readonly scans = pLimit(SCANS_IN_FLIGHT);
  private nextUnstick = 0;

  private constructor(
    readonly database: Database,
    readonly pageTokenSecret: Uint8Array,
    private readonly options: StoreOptions,
  ) {
    this.reads = new ReadQueue(database, options.maxBatch, options.observer);
    this.writes = new WriteQueue(database, { ...options, onStuck: () => void this.unstick() });
  }

  static async open(options: StoreOptions): Promise<Store> {
    const database = await Database.connect(options.uri, options.defaultDatabase);
    try {
      const settings = await prepare(database, options.resources);
      return new Store(database, settings.page_token_secret, options);
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  get reachable(): boolean {
    return this.database.reachable;
  }

  /** By the database's clock. */
  now(): Date {
    return this.database.clock.now();
  }

  /** For reads by key, which share a snapshot and its queries with whichever others are waiting. */
  read<T>(budget: Budget, task: Task<View, T>): Promise<T> {
    return this.reads.submit(budget, task);
  }

  /** Resolves once the changes are journaled on a majority. */
  write<T>(budget: Budget, task: Write<T>): Promise<T> {
    return this.writes.submit(budget, task);
  }

  /** For reads that may be slow: each has its own snapshot, and only other scans wait for it. */
  scan<T>(budget: Budget, read: (view: View) => Promise<T>): Promise<T> {
    const { database } = this;
    return this.scans(() => {
      budget.signal?.throwIfAborted();
      return database.snapshot(budget, (session) =>
        read(new View(new RowCache(database, session, budget))),
      );
    });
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
