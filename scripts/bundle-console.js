/** Bundles `console/` into the three files that the server sends to a browser. */

import { readFileSync } from "node:fs";
import { build } from "esbuild";

const license = readFileSync("node_modules/preact/LICENSE", "utf8");

await build({
  entryPoints: {
    console: "console/main.tsx",
    icon: "console/icon.svg",
  },
  outdir: "dist/console",
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome123", "firefox120", "safari17.5"],
  loader: { ".svg": "copy" },
  footer: { js: `/*! This file includes Preact.\n\n${license}*/` },
  logLevel: "warning",
});
