/** The API explorer: Swagger UI, served from its package so that it needs no network. */

import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { Page, Pages } from "./page.js";

const HTML = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>API explorer</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<div id="explorer"></div>
<script src="/docs/swagger-ui-bundle.js"></script>
<script src="/docs/start.js"></script>
</html>
`;

const START = `SwaggerUIBundle({
  url: "/openapi.json",
  dom_id: "#explorer",
  docExpansion: "none",
  deepLinking: true,
  tryItOutEnabled: true,
  defaultModelsExpandDepth: 0,
  validatorUrl: null,
});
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
  "/docs": () => ({
    type: "text/html; charset=utf-8",
    body: HTML,
    headers: { "content-security-policy": POLICY },
  }),
  "/docs/start.js": () => ({ type: "text/javascript", body: START }),
  "/docs/swagger-ui.css": asset("swagger-ui.css", "text/css"),
  "/docs/swagger-ui-bundle.js": asset("swagger-ui-bundle.js", "text/javascript"),
};
