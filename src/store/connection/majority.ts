/**
 * Knows whether the primary still leads a majority, by a linearizable read every second.
 *
 * Such a read is too slow for every call, and no other shows any of these: a primary that cannot
 * get a write acknowledged; one that a partition hides its successor from; and a new one, whose
 * snapshot can lack the last writes of the old until it has committed something itself.
 */

/** A read goes ahead only if a majority followed its primary at most this long before it. */
export const MAX_STALENESS_MS = 3000;
export const CONFIRM_INTERVAL_MS = 1000;
const LOST_AFTER_MS = 5000;

export class Majority {
  private confirmed = { term: "", askedAt: Number.NEGATIVE_INFINITY };
  private asking: Promise<void> | undefined;
  private unansweredSince: number | undefined;

  constructor(
    private readonly readLinearizably: () => Promise<unknown>,
    private readonly currentTerm: () => string,
  ) {}

  get isLost(): boolean {
    return performance.now() - (this.unansweredSince ?? Number.POSITIVE_INFINITY) > LOST_AFTER_MS;
  }

  /** Whether a read that began at `startedAt` may trust the primary of this term. */
  vouchesFor(term: string, startedAt: number): boolean {
    return this.confirmed.term === term && this.confirmed.askedAt > startedAt - MAX_STALENESS_MS;
  }

  confirm(): Promise<void> {
    this.asking ??= this.ask().finally(() => {
      this.asking = undefined;
    });
    return this.asking;
  }

  private async ask(): Promise<void> {
    const question = { term: this.currentTerm(), askedAt: performance.now() };
    this.unansweredSince ??= question.askedAt;
    await this.readLinearizably();
    this.confirmed = question;
    this.unansweredSince = undefined;
  }
}
