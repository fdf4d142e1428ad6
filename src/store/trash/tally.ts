/** Counts of deletions by type, by deleter and by spans of time that have a round length. */

import type { Resource } from "../../model/resources.js";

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

function increase<Key>(counts: Map<Key, number>, key: Key, by: number): void {
  const count = (counts.get(key) ?? 0) + by;
  if (count === 0) counts.delete(key);
  else counts.set(key, count);
}

export class Tally {
  readonly byType = new Map<Resource, number>();
  readonly byDeleter = new Map<string, number>();
  /** By the start of each span. */
  readonly byTime = new Map<number, number>();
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

  add(resource: Resource, deleter: string, time: number, count: number): void {
    increase(this.byType, resource, count);
    increase(this.byDeleter, deleter, count);
    increase(this.byTime, this.spanOf(time), count);
  }

  reassign(from: string, to: string, count: number): void {
    increase(this.byDeleter, from, -count);
    increase(this.byDeleter, to, count);
  }

  private spanOf(time: number): number {
    return Math.floor(time / this.intervalMs) * this.intervalMs;
  }
}
