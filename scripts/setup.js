/**
 * Lets `npm start`, `npm test` and `npm pack` work on a fresh clone: installs what is missing,
 * bundles the console and, with `--build`, compiles the server, each only if it has changed.
 * Plain JavaScript, because it runs before any install.
 */

import { execSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
// Standard output is kept for the server's log.
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

const BUILT = "dist/.built";
const BUNDLE = "dist/console/console.js";
const COMPILER = "node_modules/typescript/bin/tsc";
const isStale = (file) => changedAt(file) > changedAt(BUILT);
const mustBuild =
  process.argv.includes("--build") && ["src", "gen", "bench"].flatMap(filesIn).some(isStale);
// A server that runs from its source serves the bundle too.
const mustBundle =
  mustBuild ||
  ["console", "src/recovery"].flatMap(filesIn).some((file) => changedAt(file) > changedAt(BUNDLE));
// npm runs `prepare` at the end of an install, but also for a pack or a link with none before it.
const isOutdated =
  !process.argv.includes("--prepare") &&
  changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json");

if (isOutdated || (mustBundle && !existsSync(COMPILER))) {
  console.error("Installing dependencies…");
  // The last two would be inherited from `npm pack --dry-run` and `npm install --global`.
  run("npm ci --ignore-scripts --include=dev --dry-run=false --global=false");
}

if (mustBuild) {
  console.error("Compiling…");
  rmSync("dist", { recursive: true, force: true });
  run(`node ${COMPILER} --project tsconfig.build.json`);
  for (const file of filesIn("gen").filter((name) => name.endsWith(".binpb")))
    cpSync(file, join("dist", file));
  // npm does this only when it links the command, and `npx` keeps its link across builds.
  chmodSync("dist/src/bookstore/cli.js", 0o755);
  writeFileSync(BUILT, "");
}

if (mustBundle) run("node scripts/bundle-console.js");
