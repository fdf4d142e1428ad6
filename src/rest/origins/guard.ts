/** Keeps web pages of other origins from driving the server, and lets the listed ones in (CORS). */

import type { IncomingMessage, ServerResponse } from "node:http";
import { isLoopback } from "../../call/endpoint.js";
import { foreignOrigin } from "../http-errors.js";
import { send } from "../respond.js";
import { matcherOf } from "./patterns.js";

const hostOf = (origin: string): string => origin.replace(/^https?:\/\//, "").toLowerCase();
const withoutPort = (host: string): string => host.replace(/:\d*$/, "");

/** The guard returns true if it has answered the request itself, which it does for a preflight. */
export function originGuard(boundHost: string, allowed: readonly string[]) {
  const onLoopback = isLoopback(boundHost);
  const isListed = matcherOf(allowed);
  const webOrigins = allowed.filter((origin) => /^https?:/.test(origin));
  const isListedHost = matcherOf(webOrigins.map((origin) => withoutPort(hostOf(origin))));

  return ({ headers, method }: IncomingMessage, response: ServerResponse): boolean => {
    const { origin, host = "" } = headers;
    const name = withoutPort(host).toLowerCase();
    // A page can point its own name at 127.0.0.1, and would then count as the same origin.
    const isBorrowed = onLoopback && name !== "" && !isLoopback(name);
    if (isBorrowed && !isListedHost(name)) throw foreignOrigin("Host", host);
    if (allowed.length > 0) response.setHeader("vary", "origin");
    if (origin === undefined) return false;
    // Listing a name with one scheme and port does not list it with the others.
    if (!isBorrowed && hostOf(origin) === host.toLowerCase()) return false;
    if (!isListed(origin)) throw foreignOrigin("Origin", origin);

    response.setHeader("access-control-allow-origin", origin);
    response.setHeader(
      "access-control-expose-headers",
      "deleted-path, etag, location, retry-after, www-authenticate, x-request-id",
    );
    if (method !== "OPTIONS") return false;
    send(response, 204, {
      "access-control-allow-methods": "GET, HEAD, POST, PUT, PATCH, DELETE",
      "access-control-allow-headers": headers["access-control-request-headers"] ?? "",
      "access-control-max-age": "600",
    });
    return true;
  };
}
