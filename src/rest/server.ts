/** The HTTP port: the API's routes, and the pages beside them. */

import { once } from "node:events";
import http, { type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import https from "node:https";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { asApiError } from "../aep/call-errors.js";
import { requestIdFrom } from "../call/call.js";
import { cannotListen, type Endpoint, type Listener } from "../call/endpoint.js";
import { serveCall } from "./gateway.js";
import { malformedHttp, methodNotAllowed, missingHost, unknownExpectation } from "./http-errors.js";
import { originGuard } from "./origins/guard.js";
import { type PageOptions, pagesOf } from "./pages/all.js";
import { splitUrl } from "./request/url.js";
import { problemBody, send, sendProblem } from "./respond.js";
import { Router } from "./router.js";

interface RestOptions extends PageOptions {
  corsOrigins: readonly string[];
  isStopping(): boolean;
}

/** Room for the longest filter, percent-encoded, with a page token and a JWT. */
const MAX_HEADER_BYTES = 64 * 1024;
/** Longer than a load balancer's usual minute, so that it is the one that closes a connection. */
const KEEP_ALIVE_MS = 65_000;
const IDLE_SWEEP_MS = 25;

export async function listenRest(endpoint: Endpoint, options: RestOptions): Promise<Listener> {
  const { api, tls, host, port } = endpoint;
  const common = {
    maxHeaderSize: MAX_HEADER_BYTES,
    keepAliveTimeout: KEEP_ALIVE_MS,
    // Node would refuse a missing Host or an unknown Expect by itself, with no problem details.
    requireHostHeader: false,
  };
  const handle = requestHandler(endpoint, options);
  const identity = tls && { cert: tls.certificate, key: tls.key, ca: tls.clientAuthority };
  const server = identity
    ? https.createServer({ ...common, ...identity, requestCert: identity.ca !== undefined }, handle)
    : http.createServer(common, handle);
  // Node's own list of connections lacks those that have not finished their TLS handshake.
  const sockets = new Set<Duplex>();
  server.on("connection", (socket: Duplex) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  });
  server.on("checkExpectation", handle);
  server.on("clientError", (error: NodeJS.ErrnoException, socket) =>
    refuse(api.name, error.code, socket),
  );
  await once(server.listen({ host, port, backlog: 4096 }), "listening").catch((error: Error) => {
    throw cannotListen(endpoint, "--http-port", error);
  });

  async function close(graceMs: number): Promise<void> {
    // Node closes only the connections that are idle now, not those that fall idle later.
    const sweep = setInterval(() => server.closeIdleConnections(), IDLE_SWEEP_MS);
    const cut = setTimeout(() => {
      for (const socket of sockets) socket.destroy();
    }, graceMs);
    await once(server.close(), "close");
    clearInterval(sweep);
    clearTimeout(cut);
  }
  return { port: (server.address() as AddressInfo).port, close };
}

function requestHandler(endpoint: Endpoint, options: RestOptions) {
  const router = new Router(endpoint.api.methods);
  const { publicUrl, corsOrigins, isStopping } = options;
  const origins = publicUrl ? [publicUrl.origin, ...corsOrigins] : corsOrigins;
  const guard = originGuard(endpoint.host, origins);
  const gateway = { ...endpoint, basePath: publicUrl?.pathname.replace(/\/$/, "") ?? "" };
  const pages = new Map(Object.entries(pagesOf(endpoint, options)));

  return async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const { method = "GET", url = "/" } = request;
    // A client that kept its connection could send a call just as the server closes it.
    if (isStopping()) response.setHeader("connection", "close");
    try {
      checkProtocol(request);
      if (guard(request, response)) return;
      const { path, query } = splitUrl(url);
      const page = pages.get(path.endsWith("/") ? path.slice(0, -1) : path);
      if (!page) return serveCall(gateway, router.match(method, path), query, request, response);
      if (method !== "GET" && method !== "HEAD") throw methodNotAllowed(["GET", "HEAD"]);
      const { status = 200, type, body, headers } = await page(request);
      send(response, status, { ...headers, "content-type": type }, body);
    } catch (error) {
      const requestId = requestIdFrom(request.headers["x-request-id"]?.toString());
      sendProblem(response, asApiError(error), endpoint.api.name, requestId);
    }
  };
}

function checkProtocol({ headers, httpVersion }: IncomingMessage): void {
  if (httpVersion !== "1.1") return;
  if (headers.host === undefined) throw missingHost();
  if (headers.expect && headers.expect.toLowerCase() !== "100-continue") throw unknownExpectation();
}

/** Answers bytes that never became a request, for which Node has no response object. */
function refuse(apiName: string, code: string | undefined, socket: Duplex): void {
  if (!socket.writable || !/^(HPE_|ERR_HTTP_)/.test(code ?? "")) {
    socket.destroy();
    return;
  }
  const error = malformedHttp(code, MAX_HEADER_BYTES);
  const body = problemBody(error, apiName, requestIdFrom(undefined));
  const head = [
    `HTTP/1.1 ${error.status} ${STATUS_CODES[error.status]}`,
    "content-type: application/problem+json",
    `content-length: ${Buffer.byteLength(body)}`,
    "connection: close",
  ];
  socket.end(`${head.join("\r\n")}\r\n\r\n${body}`, () => socket.destroy());
}
