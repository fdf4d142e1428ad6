/** What summaries count by: spans of time that have a round length. */

import type { Document } from "mongodb";

const MAX_SPANS = 120;
const HOUR = 3600;
const ROUND_SECONDS = [
  1,
  2,
  5,
  10,
  30,
  60,
  120,
  300,
  600,
  1800,
  HOUR,
  3 * HOUR,
  6 * HOUR,
  12 * HOUR,
];
const DAY_MS = 24 * HOUR * 1000;

export function increase<Key>(counts: Map<Key, number>, key: Key, by: number): void {
  const count = (counts.get(key) ?? 0) + by;
  if (count === 0) counts.delete(key);
  else counts.set(key, count);
}

export class Spans {
  readonly intervalMs: number;
  /** Of the first span. */
  readonly start: number;
  /** Of the last span. */
  readonly end: number;

  constructor(
    readonly oldest: number,
    readonly newest: number,
  ) {
    // A span at each end may be only partly used.
    const least = (newest - oldest) / (MAX_SPANS - 2);
    const round = ROUND_SECONDS.map((seconds) => seconds * 1000).find((length) => length >= least);
    this.intervalMs = round ?? Math.ceil(least / DAY_MS) * DAY_MS;
    this.start = this.spanOf(oldest);
    this.end = this.spanOf(newest) + this.intervalMs;
  }

  spanStarts(): number[] {
    const length = (this.end - this.start) / this.intervalMs;
    return Array.from({ length }, (_, index) => this.start + index * this.intervalMs);
  }

  /** An expression for the number of the span that a row's time is in. */
  numberOf(column: string): Document {
    return { $floor: { $divide: [{ $toLong: `$${column}` }, this.intervalMs] } };
  }

  protected spanOf(time: number): number {
    return Math.floor(time / this.intervalMs) * this.intervalMs;
  }
}
