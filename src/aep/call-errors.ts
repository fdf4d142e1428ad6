/** Errors about a call as a whole: who made it, its time, and the state of the server. */

import { ApiError } from "./api-error.js";

export const unauthenticated = (why: string): ApiError =>
  new ApiError({
    code: "UNAUTHENTICATED",
    reason: "UNAUTHENTICATED",
    detail: `${why}; send a valid JWT as "Authorization: Bearer".`,
  });

export const permissionDenied = (scopes: readonly string[]): ApiError =>
  new ApiError({
    code: "PERMISSION_DENIED",
    reason: "PERMISSION_DENIED",
    // AEP-211's words. The request has not been read yet, so the resource has no name.
    detail:
      `Permission ${scopes.join(" or ")} denied on this resource (or it might not exist); ` +
      "send a token with that scope.",
    variables: { scope: scopes.join(" ") },
  });

export const tooManyCalls = (limit: number): ApiError =>
  new ApiError({
    code: "RESOURCE_EXHAUSTED",
    reason: "TOO_MANY_CALLS",
    detail: `The server is at its limit of ${limit} calls in flight; try again in a second.`,
    variables: { limit },
  });

export const deadlineExceeded = (milliseconds: number): ApiError =>
  new ApiError({
    code: "DEADLINE_EXCEEDED",
    reason: "DEADLINE_EXCEEDED",
    detail:
      `The call did not finish within its limit of ${Math.round(milliseconds)} ms. ` +
      "A write may still take effect; retry it with an idempotency key.",
  });

export const unimplemented = (method: string): ApiError =>
  new ApiError({
    code: "UNIMPLEMENTED",
    reason: "METHOD_NOT_IMPLEMENTED",
    detail: `${method} needs code of the API's own, which this server was not given.`,
  });

export const cancelled = (detail = "The caller cancelled the call."): ApiError =>
  new ApiError({ code: "CANCELLED", reason: "CANCELLED", detail });

export const unavailable = (reason: string, detail: string, cause?: unknown): ApiError =>
  new ApiError({ code: "UNAVAILABLE", reason, detail, cause });

export const databaseUnavailable = (cause?: unknown): ApiError =>
  unavailable(
    "DATABASE_UNAVAILABLE",
    "The database cannot be reached; try again shortly. " +
      "A write may have taken effect; retry it with an idempotency key.",
    cause,
  );

const internal = (cause: unknown): ApiError =>
  new ApiError({
    code: "INTERNAL",
    reason: "INTERNAL",
    detail: "The server failed; its log has the cause under this request's ID.",
    cause,
  });

export const asApiError = (error: unknown): ApiError =>
  error instanceof ApiError ? error : internal(error);
