/** One call to one method, the same whichever transport brought it. */

import { randomUUID } from "node:crypto";
import { cancelled } from "../aep/call-errors.js";
import type { Message } from "../aep/fields.js";
import type { Preconditions } from "../aep/preconditions.js";
import type { ReadMask } from "../aep/read-mask.js";
import type { Method } from "../model/methods.js";
import type { Budget } from "../store/index.js";
import { type Caller, STRANGER } from "./access.js";
import type { Origin } from "./audit.js";
import { traceIdFrom } from "./traceparent.js";

/** What a transport knows of a call when it arrives. */
interface Arrival {
  transport: "grpc" | "rest";
  method: Method;
  /** Takes a name in lower case. */
  header(name: string): string | undefined;
  /** Put off until the caller is let in, so that a stranger's bytes are never parsed. */
  readRequest(): Promise<{ message: Message; bytes: number }>;
  /** What is left of the caller's own deadline, if it set one. */
  timeoutMs?: number | undefined;
}

export type Handler = (call: Call) => Promise<Message>;

/** A caller's own ID is used if it is safe to put in a header and a log. */
export const requestIdFrom = (header: string | undefined): string =>
  header !== undefined && /^[\w.-]{1,64}$/.test(header) ? header : randomUUID();

export class Call implements Budget {
  readonly method: Method;
  readonly requestId: string;

  // Set by the middleware.
  caller: Caller = STRANGER;
  request: Message = {};
  requestBytes = 0;
  preconditions: Preconditions = { ifMatch: undefined, ifNoneMatch: undefined };
  deadline = Number.POSITIVE_INFINITY;
  onCancel: ((reason: Error) => void) | undefined;

  /** Set by a handler that put a resource at a path where there was none. */
  created = false;
  /** Set by a handler that made a deletion, if the caller may see it. */
  deletedPath: string | undefined;

  /** Set if a `read_mask` has left fields out of the response, perhaps its etag too. */
  partial: { mask: ReadMask; etag: unknown } | undefined;

  ended = false;
  private controller: AbortController | undefined;

  constructor(readonly arrival: Arrival) {
    this.method = arrival.method;
    this.requestId = requestIdFrom(arrival.header("x-request-id"));
  }

  get traceId(): string | undefined {
    return traceIdFrom(this.arrival.header("traceparent"));
  }

  /** What every line that is logged for this call says of it. */
  get origin(): Origin {
    return { caller: this.caller.id, request_id: this.requestId, trace_id: this.traceId };
  }

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.ended) this.controller.abort(cancelled());
    return this.controller.signal;
  }

  /** Ends the call early. Work that has not started is dropped, and running queries are killed. */
  cancel(reason?: Error): void {
    if (this.ended) return;
    this.ended = true;
    const error = reason ?? cancelled();
    this.controller?.abort(error);
    this.onCancel?.(error);
  }

  /** That of the resource in a response, if it is one. */
  etagOf(response: Message): string | undefined {
    const { etag } = this.partial ?? response;
    return typeof etag === "string" ? etag : undefined;
  }

  /** A string field of the request; one that the method does not declare is empty. */
  text(property: string): string {
    const value = this.request[property];
    return typeof value === "string" ? value : "";
  }

  flag(property: string): boolean {
    return this.request[property] === true;
  }
}
