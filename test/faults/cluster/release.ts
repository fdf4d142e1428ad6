/** A release, from git's history, with the dependencies that it had. */

import { execFile, spawnSync } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";
import type { Program } from "./instance.js";

const COMMITS = { "0.1.0": "05b6249", "0.2.0": "fadc7eb" };

type Version = keyof typeof COMMITS;

const run = promisify(execFile);

/** A shallow clone does not have it. */
export const hasRelease = (version: Version) =>
  spawnSync("git", ["cat-file", "-e", `${COMMITS[version]}^{commit}`]).status === 0;

export async function installRelease(version: Version): Promise<Program> {
  const cwd = await mkdtemp(join(tmpdir(), "bookstore-release-"));
  onTestFinished(() => rm(cwd, { recursive: true, force: true }));
  const archive = join(cwd, "release.tar");
  await run("git", ["archive", "--output", archive, COMMITS[version]]);
  await run("tar", ["-xf", archive], { cwd });
  await run("npm", ["ci", "--ignore-scripts", "--include=dev", "--prefer-offline"], { cwd });
  return { cwd, script: join(cwd, "src/bookstore/cli.ts") };
}
