/**
 * One write's turn in its batch. The API's own code may take any time, so a write that runs it can
 * step out of the batch, and is then run again from its start.
 */

import type { Need, View } from "./view.js";

export type Departure =
  /** To come back in this batch, once these are loaded together with what others lack. */
  | { status: "gathering"; needs: readonly Need[] }
  /** It waits for something other than the database. */
  | { status: "waiting" }
  /** It takes too long, and may be in the middle of a query. */
  | { status: "overrunning" };

export interface Company {
  /** Whether other writes are in the transaction. */
  isShared: boolean;
  mayGather: boolean;
  /** Lets the next batch start, while a write that has this one to itself goes on. */
  detach(): void;
}

const LONGEST_TURN_MS = 250;

export const never = (): Promise<never> => new Promise(() => {});

export class Turn {
  isOver = false;
  private clock: NodeJS.Timeout | undefined;

  constructor(
    private readonly view: View,
    private readonly company: Company = { isShared: false, mayGather: false, detach() {} },
    private readonly depart: (departure: Departure) => void = () => {},
  ) {}

  /** A query for each write would cost more than running each twice, so this may never return. */
  async load(needs: readonly Need[]): Promise<void> {
    if (!needs.some((need) => this.view.lacks(need))) return;
    if (!this.company.mayGather) return this.view.prefetch(needs);
    this.leave({ status: "gathering", needs });
    return never();
  }

  /** Own code has begun. */
  startClock(): void {
    this.clock ??= setTimeout(() => this.stepAside("overrunning"), LONGEST_TURN_MS);
  }

  stepAside(status: "waiting" | "overrunning"): void {
    if (this.company.isShared) this.leave({ status });
    else this.company.detach();
  }

  end(): void {
    this.isOver = true;
    clearTimeout(this.clock);
  }

  private leave(departure: Departure): void {
    this.end();
    this.depart(departure);
  }
}
