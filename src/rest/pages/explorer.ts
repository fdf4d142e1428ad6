/** The API explorer: Swagger UI, served from its package so that it needs no network. */

import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { splitUrl } from "../request/url.js";
import type { Page, Pages } from "./page.js";

/** Every URL is relative, since a proxy may serve the page under a path of its own. */
const html = (folder: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>API explorer</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${folder}swagger-ui.css">
<div id="explorer"></div>
<script src="${folder}swagger-ui-bundle.js"></script>
<script src="${folder}start.js"></script>
</html>
`;

/** It calls the server at the address that the page came from: its policy allows no other. */
const START = `const root = new URL("..", document.currentScript.src).href;
fetch(root + "openapi.json")
  .then((response) => response.json())
  .then((spec) =>
    SwaggerUIBundle({
      spec: { ...spec, servers: [{ url: root.slice(0, -1) }] },
      dom_id: "#explorer",
      docExpansion: "none",
      deepLinking: true,
      tryItOutEnabled: true,
      defaultModelsExpandDepth: 0,
      validatorUrl: null,
    }),
  )
  .catch((error) => document.body.append("openapi.json cannot be loaded: " + error.message));
`;

const POLICY =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; " +
  "frame-ancestors 'none'";

const asset = (name: string, type: string) => async (): Promise<Page> => ({
  type: `${type}; charset=utf-8`,
  body: await readFile(createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`)),
  headers: { "cache-control": "max-age=3600" },
});

export const explorerPages: Pages = {
  "/docs": ({ url = "" }) => ({
    type: "text/html; charset=utf-8",
    body: html(splitUrl(url).path.endsWith("/") ? "" : "docs/"),
    headers: { "content-security-policy": POLICY },
  }),
  "/docs/start.js": () => ({ type: "text/javascript", body: START }),
  "/docs/swagger-ui.css": asset("swagger-ui.css", "text/css"),
  "/docs/swagger-ui-bundle.js": asset("swagger-ui-bundle.js", "text/javascript"),
};
