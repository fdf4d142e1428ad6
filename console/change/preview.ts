/** Asks what a change would do. A large preview goes on as an operation, which is followed. */

import type { Change, Counts, Operation } from "../api/changes.js";
import { failureOf } from "../api/http.js";
import type { Trash } from "../api/trash.js";

export const POLL_MS = 500;

export async function preview(
  trash: Trash,
  change: Change,
  signal: AbortSignal,
  onProgress: (operation: Operation) => void,
): Promise<Counts> {
  // This call is never aborted, since only its answer names the work to cancel.
  let operation = await trash.preview(change);
  try {
    while (!operation.done) {
      signal.throwIfAborted();
      onProgress(operation);
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      operation = await trash.operation(operation.path, signal);
    }
  } catch (error) {
    // If this fails too, the preview only counts on to its end.
    trash.cancel(operation.path).catch(() => {});
    throw error;
  }
  if (!operation.response) throw failureOf(operation.error ?? {});
  return operation.response;
}
