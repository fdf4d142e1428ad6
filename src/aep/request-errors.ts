/** Errors about a request itself, whatever the state of the resources. */

import { ApiError, quote, type Variables } from "./api-error.js";
import { MAX_NESTING, MAX_REQUEST_BYTES } from "./limits.js";

export const invalid = (reason: string, detail: string, variables?: Variables): ApiError =>
  new ApiError({ code: "INVALID_ARGUMENT", reason, detail, variables });

export type Violation = { field: string; description: string };

const MAX_VIOLATIONS = 10;

export function invalidFields(violations: readonly Violation[]): ApiError {
  const shown = violations.slice(0, MAX_VIOLATIONS);
  const sentences = shown.map(({ field, description }) => `${field} ${description}.`);
  if (violations.length > shown.length) sentences.push("More fields are wrong.");
  return invalid("INVALID_FIELD", sentences.join(" "), { violations: shown });
}

export const invalidField = (field: string, description: string): ApiError =>
  invalidFields([{ field, description }]);

export const nestedTooDeeply = (what: string): ApiError =>
  invalid("NESTED_TOO_DEEPLY", `${what} is nested more than ${MAX_NESTING} deep; flatten it.`, {
    limit: MAX_NESTING,
  });

export const requestTooLarge = (): ApiError =>
  new ApiError({
    code: "RESOURCE_EXHAUSTED",
    status: 413,
    reason: "REQUEST_TOO_LARGE",
    detail: `A request may have at most 1 MiB (${MAX_REQUEST_BYTES} bytes) after decompression.`,
    variables: { limit: MAX_REQUEST_BYTES },
  });

export const idempotencyKeyReused = (key: string): ApiError =>
  invalid(
    "IDEMPOTENCY_KEY_REUSED",
    `The idempotency key ${quote(key)} was used for another request; use a new key.`,
  );
