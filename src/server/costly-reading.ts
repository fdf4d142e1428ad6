/** A figure for `/metrics` that may take the database long to work out. */

import { setTimeout as sleep } from "node:timers/promises";

/** A reading is reused for this many times as long as it took, however often it is asked for. */
const REST_RATIO = 20;
const PATIENCE_MS = 2000;

/** Gives the last reading while a new one takes too long, and undefined if the last one failed. */
export function costlyReading<T>(read: () => Promise<T>): () => Promise<T | undefined> {
  let last: T | undefined;
  let reading = Promise.resolve();
  let nextAt = 0;

  async function refresh(): Promise<void> {
    const started = performance.now();
    nextAt = Number.POSITIVE_INFINITY;
    last = await read().catch(() => undefined);
    const ended = performance.now();
    nextAt = last === undefined ? ended : ended + (ended - started) * REST_RATIO;
  }

  return async () => {
    if (performance.now() >= nextAt) reading = refresh();
    await Promise.race([reading, sleep(PATIENCE_MS, undefined, { ref: false })]);
    return last;
  };
}
