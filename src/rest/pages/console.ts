/** The recovery console's page. Its script and styles are bundled from `console/`. */

import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { unavailable } from "../../aep/call-errors.js";
import type { Api } from "../../model/api.js";
import { isEngineMethod } from "../../model/engine-services.js";
import { splitUrl } from "../request/url.js";
import { Router } from "../router.js";
import type { Page, Pages } from "./page.js";

/** Every URL is relative, since a proxy may serve the page under a path of its own. */
const html = (folder: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Recovery console</title>
<link rel="icon" href="${folder}icon.svg">
<link rel="stylesheet" href="${folder}console.css">
<script type="module" src="${folder}console.js"></script>
<noscript>The recovery console needs JavaScript.</noscript>
<div id="console"></div>
</html>
`;

/** With Trusted Types and no policy, the browser itself refuses to read a string as markup. */
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
  "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
  "require-trusted-types-for 'script'; trusted-types 'none'";

/** The package's `imports` lead to the bundle from the source and from the build alike. */
function bundled(name: string): string {
  try {
    return createRequire(import.meta.url).resolve(`#console/${name}`);
  } catch {
    throw unavailable("NOT_READY", "The console is not built; run npm run build.");
  }
}

const asset = (name: string, type: string) => async (): Promise<Page> => ({
  type: `${type}; charset=utf-8`,
  body: await readFile(bundled(name)),
  // The names stay the same from one release to the next.
  headers: { "cache-control": "no-cache" },
});

const PAGES: Pages = {
  "/console": ({ url = "" }) => ({
    type: "text/html; charset=utf-8",
    body: html(splitUrl(url).path.endsWith("/") ? "" : "console/"),
    headers: { "content-security-policy": POLICY, "referrer-policy": "same-origin" },
  }),
  "/console/console.js": asset("console.js", "text/javascript"),
  "/console/console.css": asset("console.css", "text/css"),
  "/console/icon.svg": asset("icon.svg", "image/svg+xml"),
};

/** The console gives way to an API whose own routes take its paths, or those of the trash. */
export function hasConsole({ methods }: Api): boolean {
  const own = new Router(methods.filter((method) => !isEngineMethod(method)));
  return ![...Object.keys(PAGES), "/trash", "/trash/id"].some((path) => own.serves(path));
}

export function consolePages(api: Api, publicUrl: URL | undefined): Pages {
  if (!hasConsole(api)) return {};
  // A proxy may have taken `/api` off a path that had no slash after it.
  const location = publicUrl ? `${publicUrl.pathname.replace(/\/$/, "")}/console` : "console";
  const root: Page = { status: 302, type: "text/plain", body: "", headers: { location } };
  // A route that took `/` would be a lone wildcard, which takes `/console` too.
  return { ...PAGES, "": () => root };
}
