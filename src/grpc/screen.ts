/** Looks at a stream's HTTP/2 headers, before grpc-js makes a call of them. */

import type { IncomingHttpHeaders, ServerHttp2Stream } from "node:http2";
import { type Server, status } from "@grpc/grpc-js";
import { spareWhileClosing } from "./connections.js";

/** grpc-js takes whatever starts alike, and would run a gRPC-Web call that it cannot answer. */
const SPOKEN = /^application\/grpc(\+proto(buf)?)?\s*(;|$)/i;

/** grpc-js counts a timeout in 32-bit milliseconds, so a longer one would wrap around. */
const LONGEST_HOURS = 596;
const PER_HOUR: Record<string, number> = { H: 1, M: 60, S: 3600 };

/** An interceptor comes too late: by then both headers are gone, and the deadline's timer runs. */
export function screenStreams(server: Server): void {
  if (!("_verifyContentType" in server)) {
    throw new Error("This release of @grpc/grpc-js is not supported; install the one asked for.");
  }
  Object.assign(server, { _verifyContentType: admit });
}

function admit(stream: ServerHttp2Stream, headers: IncomingHttpHeaders): boolean {
  if (!SPOKEN.test(headers["content-type"] ?? "")) {
    const why = "This port speaks only application/grpc+proto; for JSON, use the HTTP port.";
    return refuse(stream, 415, why);
  }
  if (headers[":method"] !== "POST") return refuse(stream, 405, "A gRPC call is a POST.");
  const timeout = headers["grpc-timeout"];
  if (typeof timeout === "string" && hoursOf(timeout) > LONGEST_HOURS) {
    headers["grpc-timeout"] = `${LONGEST_HOURS}H`;
  }
  if (stream.session) spareWhileClosing(stream.session);
  return true;
}

/** The smaller units cannot reach the limit in the eight digits that a timeout may have. */
const hoursOf = (timeout: string): number =>
  Number.parseInt(timeout, 10) / (PER_HOUR[timeout.slice(-1)] ?? Number.POSITIVE_INFINITY);

function refuse(stream: ServerHttp2Stream, httpStatus: number, why: string): false {
  if (stream.destroyed || stream.closed) return false;
  const headers = {
    ":status": httpStatus,
    "grpc-status": status.INVALID_ARGUMENT,
    "grpc-message": why,
  };
  stream.respond(headers, { endStream: true });
  return false;
}
