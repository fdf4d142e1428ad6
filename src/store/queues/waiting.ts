/** A call that waits in a queue for its batch. */

import { databaseUnavailable } from "../../aep/call-errors.js";
import { type Budget, isSpent } from "../connection/budget.js";
import type { Database } from "../connection/database.js";
import type { View } from "../rows/view.js";
import type { Outcome, Task } from "./batch.js";

export interface Waiting<On extends View> {
  task: Task<On>;
  budget: Budget;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
  /** When it was first seen to wait while there was no primary. */
  strandedAt?: number | undefined;
}

export const RETRY_CAUSES = ["conflict", "interrupted", "refused", "unexpected"] as const;

/** Tells the metrics what the queues do. */
export interface QueueObserver {
  batch(kind: "read" | "write", size: number): void;
  retry(cause: (typeof RETRY_CAUSES)[number]): void;
}

export function settle<On extends View>(
  batch: readonly Waiting<On>[],
  outcomes: readonly (Outcome | string | undefined)[],
): void {
  for (const [index, outcome] of outcomes.entries()) {
    if (typeof outcome !== "object") continue;
    if (outcome.status === "fulfilled") batch[index]?.resolve(outcome.value);
    else batch[index]?.reject(outcome.reason);
  }
}

/** Work whose caller has gone is never started. */
export function dropSpent<W extends Pick<Waiting<View>, "budget" | "reject">>(queue: W[]): W[] {
  const wanted: W[] = [];
  for (const waiting of queue) {
    if (isSpent(waiting.budget)) waiting.reject(databaseUnavailable());
    else wanted.push(waiting);
  }
  return wanted;
}

/**
 * A commit of unknown outcome is repeated until its deadline. The calls behind it wait for a
 * primary no longer than the driver would, so that their callers can try another instance.
 */
export function dropStranded<W extends Pick<Waiting<View>, "strandedAt" | "reject">>(
  queue: W[],
  { hasPrimary, client }: Database,
): W[] {
  const now = performance.now();
  const patienceMs = client.options.serverSelectionTimeoutMS || Number.POSITIVE_INFINITY;
  const wanted: W[] = [];
  for (const waiting of queue) {
    waiting.strandedAt = hasPrimary ? undefined : (waiting.strandedAt ?? now);
    if (now - (waiting.strandedAt ?? now) >= patienceMs) waiting.reject(databaseUnavailable());
    else wanted.push(waiting);
  }
  return wanted;
}
