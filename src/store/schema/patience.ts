/** MongoDB waits without a limit for a majority, a lock or an index, and says nothing meanwhile. */

import type { Database } from "../connection/database.js";

const NOTICE_INTERVAL_MS = 10_000;

export type Warn = (message: string, error?: unknown) => void;

/** Says at intervals what the start is waiting for, and why if that is known. */
export async function withNotices<T>(
  database: Database,
  warn: Warn,
  what: () => string,
  work: Promise<T>,
): Promise<T> {
  const timer = setInterval(() => {
    const why = database.trouble ? `. ${database.trouble}` : "";
    warn(`The start is waiting for the database to ${what()}${why}`);
  }, NOTICE_INTERVAL_MS);
  try {
    return await work;
  } finally {
    clearInterval(timer);
  }
}
