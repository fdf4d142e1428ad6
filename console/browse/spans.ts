/** The timeline's spans, and the burst among them. */

import type { Tally } from "../../src/recovery/ledger.js";

export interface Span {
  start: number;
  end: number;
  count: number;
}

/** With fewer, a few bars would be as wide as the page. */
const MIN_SPANS = 40;
const MIN_BURST = 10;
/** How many times the usual count makes a burst. */
const BURST_FACTOR = 5;

/** The summary leaves out the empty spans. These have them, and a margin on each side. */
export function spansOf({ by_time, interval = "1s" }: Tally): Span[] {
  const length = Number.parseFloat(interval) * 1000;
  const counts = new Map(by_time.map(({ start_time, count }) => [Date.parse(start_time), count]));
  if (counts.size === 0) return [];
  const first = Math.min(...counts.keys());
  const used = (Math.max(...counts.keys()) - first) / length + 1;
  const margin = Math.max(1, Math.ceil((MIN_SPANS - used) / 2));
  return Array.from({ length: used + 2 * margin }, (_, index) => {
    const start = first + (index - margin) * length;
    return { start, end: start + length, count: counts.get(start) ?? 0 };
  });
}

/** The spans from one index to another, in either order, as one. */
export function joined(spans: Span[], from: number, to: number): Span {
  const run = spans.slice(Math.min(from, to), Math.max(from, to) + 1);
  return {
    start: run[0]?.start ?? 0,
    end: run.at(-1)?.end ?? 0,
    count: run.reduce((sum, { count }) => sum + count, 0),
  };
}

const median = (values: number[]): number | undefined =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** The unbroken run around the highest span, if that towers over the spans outside it. */
export function burstOf(spans: Span[]): Span | undefined {
  const counts = spans.map(({ count }) => count);
  const peak = Math.max(...counts);
  const top = counts.indexOf(peak);
  const quiet = 2 * (median(counts) ?? 0);
  const first = counts.findLastIndex((count, index) => index < top && count <= quiet) + 1;
  const last = counts.findIndex((count, index) => index > top && count <= quiet) - 1;
  const others = counts.filter((count, index) => count > 0 && (index < first || index > last));
  const usual = median(others);
  if (usual === undefined || peak < Math.max(MIN_BURST, BURST_FACTOR * usual)) return undefined;
  return joined(spans, first, last);
}
