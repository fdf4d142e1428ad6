/** A call that waits in a queue for its batch. */

import { databaseUnavailable } from "../../aep/call-errors.js";
import { type Budget, isSpent } from "../connection/budget.js";
import type { View } from "../rows/view.js";
import type { Outcome, Task } from "./batch.js";

export interface Waiting<On extends View> {
  task: Task<On>;
  budget: Budget;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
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
