/**
 * Bounds the heap that decoded requests hold. The limits on size and on calls in flight do not:
 * 1 MiB of empty messages decodes to half a million objects, and a few dozen such fill any heap.
 */

import { getHeapStatistics } from "node:v8";
import { ApiError } from "../aep/api-error.js";
import type { Call, Handler } from "../call/call.js";

/** Smaller requests are not weighed: the limit on calls in flight is bound enough for them. */
const SMALL_BYTES = 1024;
const BYTES_PER_VALUE = 64;
const SHARE_OF_HEAP = 0.25;

export function boundRequestMemory(): (next: Handler) => Handler {
  const limit = getHeapStatistics().heap_size_limit * SHARE_OF_HEAP;
  let held = 0;
  async function hold(call: Call, next: Handler) {
    // Text may take two bytes of heap for each byte on the wire.
    const weight = 2 * call.requestBytes + BYTES_PER_VALUE * countElements(call.request);
    if (held > 0 && held + weight > limit) throw tooMuchInFlight(limit);
    held += weight;
    try {
      return await next(call);
    } finally {
      held -= weight;
    }
  }
  return (next) => (call) => (call.requestBytes <= SMALL_BYTES ? next(call) : hold(call, next));
}

/** The elements of every list and map in a message, at any depth. */
function countElements(value: unknown): number {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return 0;
  const isCollection = Array.isArray(value) || value instanceof Map;
  const members = isCollection ? value.values() : Object.values(value);
  let count = 0;
  for (const inner of members) count += Number(isCollection) + countElements(inner);
  return count;
}

const tooMuchInFlight = (limit: number): ApiError =>
  new ApiError({
    code: "RESOURCE_EXHAUSTED",
    reason: "TOO_MANY_LARGE_CALLS",
    detail:
      `The server is at its limit of ${Math.round(limit / 2 ** 20)} MiB of memory for ` +
      "large requests in flight; try again in a second.",
  });
