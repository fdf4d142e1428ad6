/** Turns a gRPC call into a `Call`, and its result into a response or a status. */

import {
  Metadata,
  ServerInterceptingCall,
  type ServerInterceptor,
  type ServerInterceptingCallInterface as Stream,
  status,
} from "@grpc/grpc-js";
import { asApiError } from "../aep/call-errors.js";
import { requestTooLarge } from "../aep/request-errors.js";
import { Call } from "../call/call.js";
import type { Endpoint } from "../call/endpoint.js";
import type { Method } from "../model/methods.js";
import { IncomingRequest, invalidMessage } from "./request.js";
import { toStatus } from "./status.js";

/**
 * An interceptor that answers by itself. A handler would see a call only once its message had
 * arrived whole, so one that stalled would escape the deadline and the limit on calls in flight.
 */
export const serveUnary =
  (endpoint: Endpoint, methodsByPath: ReadonlyMap<string, Method>): ServerInterceptor =>
  ({ path }, stream) => {
    const method = methodsByPath.get(path);
    const responder = method && { start: () => serve(endpoint, method, stream) };
    return new ServerInterceptingCall(stream, responder);
  };

function serve({ api, invoke }: Endpoint, method: Method, stream: Stream): void {
  const request = new IncomingRequest(method, stream);
  const sendStatus = takeOverRefusals(stream, method, request);
  let call: Call | undefined;

  async function answer(call: Call): Promise<void> {
    try {
      const response = await invoke(call);
      const metadata = new Metadata();
      metadata.set("x-request-id", call.requestId);
      const etag = call.etagOf(response);
      if (etag !== undefined) metadata.set("etag", etag);
      if (call.deletedPath) metadata.set("deleted-path", call.deletedPath);
      stream.sendMetadata(metadata);
      // The stream keeps the two in order, so the status need not wait for the message's write.
      stream.sendMessage(response, () => {});
      sendStatus({ code: status.OK, details: "OK" });
    } catch (error) {
      sendStatus(toStatus(asApiError(error), api.name, call.requestId));
    }
  }

  stream.start({
    onReceiveMetadata(metadata) {
      const timeoutMs = Number(stream.getDeadline()) - Date.now();
      const headers = headersOf(metadata);
      call = new Call({
        transport: "grpc",
        method,
        header: (name) => headers.get(name),
        readRequest: () => request.read(),
        timeoutMs: Number.isFinite(timeoutMs) ? timeoutMs : undefined,
      });
      stream.startRead();
      void answer(call);
    },
    onReceiveMessage: (message: Buffer) => request.add(message),
    onReceiveHalfClose: () => request.end(),
    onCancel: () => call?.cancel(),
  });
}

/** The Go grpc-gateway forwards standard HTTP headers under this prefix. */
const FORWARDED = "grpcgateway-";

function headersOf(metadata: Metadata): Map<string, string> {
  const headers = new Map<string, string>();
  for (const [key, values] of Object.entries(metadata.toJSON())) {
    const name = key.startsWith(FORWARDED) ? key.slice(FORWARDED.length) : key;
    if (name === key || !headers.has(name)) headers.set(name, values.join(", "));
  }
  return headers;
}

/**
 * grpc-js refuses a message that is too large or does not inflate with a bare status, and has no
 * hook for that. Made failures of the request, these get problem details, are counted, and come
 * after the check of permission. Returns the function that really sends a status.
 */
function takeOverRefusals(stream: Stream, method: Method, request: IncomingRequest) {
  const send = stream.sendStatus.bind(stream);
  stream.sendStatus = (refusal) => {
    if (refusal.code === status.RESOURCE_EXHAUSTED) {
      request.fail(requestTooLarge());
    } else if (/decompress/.test(refusal.details)) {
      request.fail(invalidMessage(method, "it does not decompress"));
    } else {
      send(refusal);
    }
  };
  return send;
}
