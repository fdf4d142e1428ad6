/**
 * Reads that have a snapshot of their own. What a query will cost is not known beforehand, so each
 * first gets a short turn among many places, and if that was not enough, waits for one of a few.
 */

import pLimit from "p-limit";
import { ApiError } from "../../aep/api-error.js";
import { type Budget, isSpent, shortened } from "../connection/budget.js";
import type { Database } from "../connection/database.js";
import { RowCache } from "../rows/row-cache.js";
import { View } from "../rows/view.js";

// Together well below the driver's pool of 100 connections, so that they never starve a batch.
const QUICK_PLACES = 32;
const SLOW_PLACES = 4;
const OWN_PLACES = 32;
const QUICK_MS = 250;

export type InPlace = <T>(query: () => Promise<T>) => Promise<T>;

export class Scans {
  private readonly quick = pLimit(QUICK_PLACES);
  private readonly slow = pLimit(SLOW_PLACES);
  private readonly own = pLimit(OWN_PLACES);

  constructor(private readonly database: Database) {}

  async run<T>(budget: Budget, read: (view: View) => Promise<T>): Promise<T> {
    // A server runs only a few jobs at a time, so theirs need no place.
    if (budget.isJob) return this.onSnapshot(budget, read);
    const quickly = await this.quick(() => this.tryQuickly(budget, read));
    return quickly ? quickly.result : this.slow(() => this.onSnapshot(budget, read));
  }

  /** The API's own code may wait for anything, so it holds a place only for each query. */
  lend<T>(budget: Budget, read: (view: View, inPlace: InPlace) => Promise<T>): Promise<T> {
    return this.onSnapshot(budget, (view) => read(view, this.own));
  }

  private async tryQuickly<T>(
    budget: Budget,
    read: (view: View) => Promise<T>,
  ): Promise<{ result: T } | undefined> {
    const turn = shortened(budget, QUICK_MS);
    try {
      return { result: await this.onSnapshot(turn, read) };
    } catch (error) {
      const ranOut = error instanceof ApiError && error.code === "UNAVAILABLE" && isSpent(turn);
      if (ranOut && !isSpent(budget) && this.database.hasPrimary) return undefined;
      throw error;
    }
  }

  private onSnapshot<T>(budget: Budget, read: (view: View) => Promise<T>): Promise<T> {
    const { database } = this;
    budget.signal?.throwIfAborted();
    return database.snapshot(budget, (session) =>
      read(new View(new RowCache(database, session, budget))),
    );
  }
}
