/** Asks what a change would do. A large preview goes on as an operation, which is followed. */

import { failureOf } from "../api/http.js";
import type { Server } from "../api/server.js";
import type { Counts, Operation, Work } from "../api/work.js";

export const POLL_MS = 500;

export async function preview(
  server: Server,
  change: Work,
  signal: AbortSignal,
  onProgress: (operation: Operation) => void,
): Promise<Counts> {
  // This call is never aborted, since only its answer names the work to cancel.
  let operation = await server.preview(change);
  try {
    while (!operation.done) {
      signal.throwIfAborted();
      onProgress(operation);
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      operation = await server.operation(operation.path, signal);
    }
  } catch (error) {
    // If this fails too, the preview only counts on to its end.
    server.cancel(operation.path).catch(() => {});
    throw error;
  }
  if (!operation.response) throw failureOf(operation.error ?? {});
  return operation.response;
}
