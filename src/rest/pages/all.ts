/** What the HTTP port serves beside the API. None of it holds a resource, so none needs a token. */

import type { IncomingMessage } from "node:http";
import { unavailable } from "../../aep/call-errors.js";
import { type Endpoint, joinHostPort } from "../../call/endpoint.js";
import { openApiDocument } from "../openapi/document.js";
import { consolePages } from "./console.js";
import { explorerPages } from "./explorer.js";
import type { Page, Pages } from "./page.js";

export interface PageOptions {
  publicUrl?: URL | undefined;
  authenticates: boolean;
  metrics(): Promise<Page>;
}

const json = (value: unknown): Page => ({ type: "application/json", body: JSON.stringify(value) });

export function pagesOf({ api, tls, isReady }: Endpoint, options: PageOptions): Pages {
  /** The address by which this client reached the server, through a proxy or not. */
  function addressOf({ headers, socket }: IncomingMessage): string {
    if (options.publicUrl) return options.publicUrl.href.replace(/\/$/, "");
    const scheme = tls || headers["x-forwarded-proto"] === "https" ? "https" : "http";
    const host = headers.host ?? joinHostPort(socket.localAddress ?? "", socket.localPort ?? 0);
    return `${scheme}://${host}`;
  }
  return {
    ...consolePages(api, options.publicUrl),
    ...explorerPages,
    "/openapi.json": (request) =>
      json(openApiDocument(api, addressOf(request), options.authenticates)),
    "/metrics": options.metrics,
    "/healthz": () => json({ status: "ok" }),
    "/readyz": () => {
      if (isReady()) return json({ status: "ready" });
      throw unavailable("NOT_READY", "The server is stopping, or cannot reach its database.");
    },
  };
}
