/**
 * Keeps reads current without MongoDB's `linearizable` read concern, which is too slow for each.
 *
 * One such read shows that the primary still leads a majority, and is a lease for the reads that
 * begin soon after. A partition may depose that primary meanwhile, so nobody answers from a new
 * primary until every lease on the old one has run out. Only the rates of the clocks matter.
 *
 * The read also shows a primary that cannot get a write acknowledged, and waits for a new one to
 * commit something: until then its snapshot can lack the last writes of the old.
 */

import { setTimeout as sleep } from "node:timers/promises";
import type { ServerDescription } from "mongodb";

export const CONFIRM_INTERVAL_MS = 1000;

/** Each confirmation reads the settings, so by then every instance has seen a change of them. */
export const FOLLOWED_WITHIN_MS = 1.5 * CONFIRM_INTERVAL_MS;
/** Each instance waits out the leases of the others, so releases that run together must agree. */
const LEASE_MS = 1500;
const CLOCK_DRIFT_MS = 100;
const LOST_AFTER_MS = 5000;

export class Majority {
  /** Changes with every election. Empty without a primary, and behind a `mongos`. */
  term = "";
  private newest = { term: "", leasesEndAt: Number.NEGATIVE_INFINITY };
  private confirmed = { term: "", askedAt: Number.NEGATIVE_INFINITY };
  private asking: Promise<void> | undefined;
  private unansweredSince: number | undefined;

  constructor(private readonly readLinearizably: () => Promise<unknown>) {}

  get isLost(): boolean {
    return performance.now() - (this.unansweredSince ?? Number.POSITIVE_INFINITY) > LOST_AFTER_MS;
  }

  /** A primary has had a majority's votes, so from now on no older one can grant a lease. */
  follow(primary: ServerDescription | undefined): void {
    this.term = primary?.electionId?.toHexString() ?? "";
    if (!primary || this.term === this.newest.term) return;
    const mayHaveRival = primary.hosts.length + primary.passives.length > 1;
    const waitMs = mayHaveRival ? LEASE_MS + CLOCK_DRIFT_MS : 0;
    this.newest = { term: this.term, leasesEndAt: performance.now() + waitMs };
  }

  /** Whether a read that began at `startedAt` may trust the primary of this term. */
  vouchesFor(term: string, startedAt: number): boolean {
    return this.confirmed.term === term && this.confirmed.askedAt > startedAt - LEASE_MS;
  }

  /** To be awaited between getting anything from the database and telling a caller of it. */
  async outlastOldLeases(): Promise<void> {
    const waitMs = this.newest.leasesEndAt - performance.now();
    if (waitMs > 0) await sleep(waitMs);
  }

  confirm(): Promise<void> {
    this.asking ??= this.ask().finally(() => {
      this.asking = undefined;
    });
    return this.asking;
  }

  private async ask(): Promise<void> {
    const question = { term: this.term, askedAt: performance.now() };
    this.unansweredSince ??= question.askedAt;
    await this.readLinearizably();
    this.confirmed = question;
    this.unansweredSince = undefined;
  }
}
