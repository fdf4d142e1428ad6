/** Lengths of time, and waiting for what happens in the background. */

import { vi } from "vitest";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** For polling: background work takes as long as a busy machine needs. */
export const PATIENTLY = { timeout: 50_000, interval: 100 };

export const eventually = (check) => vi.waitFor(check, PATIENTLY);
