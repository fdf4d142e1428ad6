import { setTimeout as sleep } from "node:timers/promises";
import type { MongodProcess } from "./mongod-process.js";
import { describeError, type Report } from "./report.js";

const firstDelayMs = 100;
const longestDelayMs = 10_000;
/** A mongod that ran this long was not in a crash loop, so the back-off starts again. */
const stableAfterMs = 60_000;

export const restartDelayMs = (failures: number): number =>
  Math.min(longestDelayMs, firstDelayMs * 2 ** failures);

/** Relaunches mongod whenever it ends. Returns the function that stops it for good. */
export function supervise(
  first: MongodProcess,
  relaunch: (cancel: AbortSignal) => Promise<MongodProcess>,
  report: Report,
): () => Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  let current = first;
  let failures = 0;

  async function restart(): Promise<void> {
    while (!signal.aborted) {
      try {
        await sleep(restartDelayMs(failures), undefined, { signal });
        failures++;
        current = await relaunch(signal);
        report("mongod is running again.");
        return;
      } catch (error) {
        if (signal.aborted) return;
        report(`${describeError(error)}. Trying again in ${restartDelayMs(failures) / 1000} s.`);
      }
    }
  }

  async function watch(): Promise<void> {
    while (!signal.aborted) {
      const since = Date.now();
      const exit = await current.exited;
      if (signal.aborted) return;
      if (Date.now() - since > stableAfterMs) failures = 0;
      report(`mongod stopped unexpectedly (${exit.description}). Restarting it.`);
      await restart();
    }
    // A relaunch may have succeeded just as the stop came.
    await current.stop();
  }

  const watching = watch();
  return async () => {
    stopping.abort();
    await Promise.all([current.stop(), watching]);
  };
}
