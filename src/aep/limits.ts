/** The fixed limits of the API. Those that an operator can change are settings. */

export const MAX_REQUEST_BYTES = 1024 * 1024;
export const MAX_RESOURCE_BYTES = 1024 * 1024;
/** What a gRPC client accepts unless it is told otherwise. */
export const MAX_RESPONSE_BYTES = 4 * 1024 * 1024;
export const MAX_NESTING = 32;
export const MAX_FILTER_BYTES = 8 * 1024;
/** Of an idempotency key, in code points (AEP-210). */
export const MAX_KEY_LENGTH = 256;
export const DEFAULT_PAGE_SIZE = 50;
export const MAX_PAGE_SIZE = 1000;
export const MAX_SORT_FIELDS = 8;
/** How many conflicts or deleted paths one answer spells out. */
export const MAX_REPORTED_PATHS = 1000;

/** The leading items whose sizes fit a limit; always the first, so that work makes progress. */
export function takeWithin<T>(limit: number, items: T[], sizeOf: (item: T) => number): T[] {
  let total = 0;
  for (const [index, item] of items.entries()) {
    total += sizeOf(item);
    if (index > 0 && total > limit) return items.slice(0, index);
  }
  return items;
}
