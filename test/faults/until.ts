import { setTimeout as sleep } from "node:timers/promises";

/** Not a measure of speed: it turns a hang into a failure that says what was awaited. */
const PATIENCE_MS = 120_000;

/** Polls until `probe` gives something, and returns that. */
export async function until<T>(what: string, probe: () => T | Promise<T>) {
  for (const end = performance.now() + PATIENCE_MS; performance.now() < end; await sleep(50)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}
