/** Errors that only HTTP can have: of routing, and of how a body was sent. */

import { ApiError, type Code, quote } from "../aep/api-error.js";
import { invalid } from "../aep/request-errors.js";

const httpError = (status: number, code: Code, reason: string, detail: string): ApiError =>
  new ApiError({ status, code, reason, detail });

export const routeNotFound = (path: string): ApiError =>
  httpError(
    404,
    "NOT_FOUND",
    "ROUTE_NOT_FOUND",
    `No route matches ${quote(path)}; /docs lists them.`,
  );

export const methodNotAllowed = (allowed: readonly string[]): ApiError =>
  new ApiError({
    status: 405,
    code: "UNIMPLEMENTED",
    reason: "METHOD_NOT_ALLOWED",
    detail: `This route takes ${allowed.join(", ")}.`,
    variables: { allow: allowed.join(", ") },
  });

export const unsupportedMedia = (detail: string): ApiError =>
  httpError(415, "INVALID_ARGUMENT", "UNSUPPORTED_MEDIA_TYPE", detail);

export const invalidBody = (why: string): ApiError => invalid("INVALID_BODY", `The body ${why}.`);

export const invalidUrl = (why: string): ApiError => invalid("INVALID_URL", `The URL ${why}.`);

export const foreignOrigin = (header: string, value: string): ApiError =>
  httpError(
    403,
    "PERMISSION_DENIED",
    "FOREIGN_ORIGIN",
    `The ${header} ${quote(value)} is not this server's; to allow it, list it with --cors-origin.`,
  );

export const missingHost = (): ApiError =>
  invalid("MALFORMED_HTTP", "The request has no Host header, which HTTP/1.1 requires.");

export const unknownExpectation = (): ApiError =>
  httpError(417, "INVALID_ARGUMENT", "EXPECTATION_FAILED", "Expect may only be 100-continue.");

/** For what Node's HTTP parser refused, by its error code. */
export function malformedHttp(code: string | undefined, maxHeaderBytes: number): ApiError {
  if (code === "HPE_HEADER_OVERFLOW") {
    const detail = `The URL and headers may have at most ${maxHeaderBytes} bytes together.`;
    return httpError(431, "INVALID_ARGUMENT", "HEADERS_TOO_LARGE", detail);
  }
  if (code === "ERR_HTTP_REQUEST_TIMEOUT") {
    return httpError(
      408,
      "DEADLINE_EXCEEDED",
      "REQUEST_TIMEOUT",
      "The request arrived too slowly.",
    );
  }
  const detail = "The request is not valid HTTP/1.1; percent-encode the URL and check the headers.";
  return invalid("MALFORMED_HTTP", detail);
}
