/** Turns an HTTP request into a `Call`, and its result into a response. It knows no resource. */

import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import { asApiError, cancelled } from "../aep/call-errors.js";
import { isMessage, type Message, nestedType } from "../aep/fields.js";
import { isFresh, UNTAGGED } from "../aep/preconditions.js";
import { maskJson } from "../aep/read-mask.js";
import { Call } from "../call/call.js";
import type { Endpoint } from "../call/endpoint.js";
import { writeMessage } from "../json/writer.js";
import { isRead } from "../model/methods.js";
import { readBody } from "./request/body.js";
import { parseBody } from "./request/body-json.js";
import { buildRequest } from "./request/build.js";
import { dryRunIn, refuseHiddenDryRun } from "./request/dry-run.js";
import { send, sendProblem } from "./respond.js";
import type { Binding, Match } from "./router.js";

interface Gateway extends Endpoint {
  /** What a proxy takes off the front of each path, such as `/api`. */
  basePath: string;
}

export function serveCall(
  { api, invoke, basePath }: Gateway,
  match: Match,
  query: string,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  const call = new Call({
    transport: "rest",
    method: match.method,
    header: (name) => request.headers[name]?.toString(),
    readRequest: () => readRequest(match, query, request),
  });
  response.on("close", () => call.cancel());

  function answer(result: Message): void {
    const { route } = match;
    const inner = route.responseBody && result[route.responseBody.property];
    const message = isMessage(inner) ? inner : result;
    const etag = call.etagOf(message) ?? UNTAGGED;
    const headers: OutgoingHttpHeaders = { "x-request-id": call.requestId };
    if (etag !== UNTAGGED) headers.etag = etag;
    if (call.deletedPath) headers["deleted-path"] = call.deletedPath;
    if (call.created) headers.location = [basePath, ...route.prefix, message.path].join("/");
    if (route.httpMethod === "GET" && isFresh(call.preconditions, etag)) {
      send(response, 304, headers);
    } else if (answersNothing(match)) {
      send(response, 204, headers);
    } else {
      const status = call.created && route.httpMethod === "PUT" ? 201 : 200;
      headers["content-type"] = "application/json";
      const json = writeMessage(responseType(match), message, api.registry);
      send(
        response,
        status,
        headers,
        JSON.stringify(call.partial ? maskJson(json, call.partial.mask) : json),
      );
    }
  }

  invoke(call)
    .then(answer)
    .catch((error: unknown) => sendProblem(response, asApiError(error), api.name, call.requestId));
}

async function readRequest(match: Match, query: string, request: IncomingMessage) {
  const { method, route } = match;
  if (!route.body && isRead(method.action)) {
    return { message: buildRequest(match, query, {}), bytes: 0 };
  }
  const bytes = await readBody(request);
  // A body sent with no length, as Node's client does for DELETE, was refused as a next request.
  if (request.socket.writableEnded) throw cancelled();
  const contentType = request.headers["content-type"];
  if (!route.body) {
    const body = dryRunIn(bytes, contentType) ? { validate_only: true } : {};
    return { message: buildRequest(match, query, body), bytes: 0 };
  }
  const body = parseBody(bytes, contentType);
  refuseHiddenDryRun(body, bytes);
  return { message: buildRequest(match, query, body), bytes: bytes.length };
}

export const responseType = ({ method, route }: Binding) =>
  (route.responseBody && nestedType(route.responseBody)) ?? method.response;

export const answersNothing = ({ method, route }: Binding): boolean =>
  route.httpMethod === "DELETE" && method.response.fields.length === 0;
