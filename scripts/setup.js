/**
 * Lets `npm start` and `npm test` work on a fresh clone: installs what is missing and, with
 * `--build`, compiles what has changed. It is plain JavaScript because it runs before any install.
 */

import { execSync } from "node:child_process";
import { cpSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
// Standard output is kept for the server's log.
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

if (
  !process.argv.includes("--installed") &&
  changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")
) {
  console.error("Installing dependencies…");
  run("npm ci --ignore-scripts --include=dev");
}

const BUILT = "dist/.built";
const isStale = (file) => changedAt(file) > changedAt(BUILT);
if (process.argv.includes("--build") && ["src", "gen", "bench"].flatMap(filesIn).some(isStale)) {
  console.error("Compiling…");
  rmSync("dist", { recursive: true, force: true });
  run("node node_modules/typescript/bin/tsc --project tsconfig.build.json");
  for (const file of filesIn("gen").filter((name) => name.endsWith(".binpb")))
    cpSync(file, join("dist", file));
  writeFileSync(BUILT, "");
}
