/** Writes answers and problems (RFC 9457). */

import type { OutgoingHttpHeaders, ServerResponse } from "node:http";
import { type ApiError, toProblem } from "../aep/api-error.js";

export function send(
  response: ServerResponse,
  status: number,
  headers: OutgoingHttpHeaders,
  body?: string | Buffer,
): void {
  if (body !== undefined) headers["content-length"] = Buffer.byteLength(body);
  headers["x-content-type-options"] = "nosniff";
  response.writeHead(status, headers).end(body);
}

export function problemBody(error: ApiError, apiName: string, requestId: string): string {
  const { variables, ...problem } = toProblem(error, apiName, requestId);
  return JSON.stringify({ ...problem, ...variables });
}

export function sendProblem(
  response: ServerResponse,
  error: ApiError,
  apiName: string,
  requestId: string,
): void {
  const headers: OutgoingHttpHeaders = {
    "content-type": "application/problem+json",
    "x-request-id": requestId,
    // A browser would remember a 410 for ever, and miss the undelete.
    "cache-control": "no-store",
  };
  if (error.status === 401) headers["www-authenticate"] = "Bearer";
  if (error.status === 405) headers.allow = String(error.variables.allow);
  if (error.status === 429 || error.status === 503) headers["retry-after"] = "1";
  send(response, error.status, headers, problemBody(error, apiName, requestId));
}
