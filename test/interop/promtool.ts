/** Prometheus's `promtool`: the one on PATH, or else Debian's. */

import { execFile, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

const run = promisify(execFile);

/** The package is only unpacked, in `folder`: to install it would start a Prometheus server. */
export async function findPromtool(folder: string) {
  if (!spawnSync("promtool", ["--version"]).error) return "promtool";
  // Debian 12 has no package for the tool alone.
  const { stdout: alone } = await run("apt-cache", ["search", "--names-only", "^promtool$"]);
  await run("apt-get", ["download", alone ? "promtool" : "prometheus"], { cwd: folder });
  const [archive] = readdirSync(folder).filter((name) => name.endsWith(".deb"));
  await run("dpkg", ["--extract", archive, "."], { cwd: folder });
  return join(folder, "usr/bin/promtool");
}
