/** A machine with nothing on PATH, an empty cache and a mirror that is down. */

import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { RequestListener, Server } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished, vi } from "vitest";
import { type FindOptions, findMongod, startEmbedded } from "../../src/embedded/index.js";
import { folderForTest, writeFiles } from "../support/folders.js";
import { freePort, listen } from "../support/loopback.js";
import { MONGOD } from "../support/mongod.js";

const originalEnv = { ...process.env };
export const realMongod = await findMongod(MONGOD);

function pointMirrorAt(scheme: string, port: number) {
  vi.stubEnv("MONGOMS_DOWNLOAD_MIRROR", `${scheme}://127.0.0.1:${port}`);
}

export async function useMirror(server: Server, scheme = "http"): Promise<Server> {
  pointMirrorAt(scheme, await listen(server));
  return server;
}

/** It lasts until the test ends. Its PATH is the folder `path` in `root`. */
export async function bareMachine() {
  const root = folderForTest("bookstore binaries ");
  const cacheDir = join(root, "cache");
  const reported: string[] = [];
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("PATH", join(root, "path"));
  pointMirrorAt("http", await freePort());

  const report = (line: string) => reported.push(line);
  const find = (options: Partial<FindOptions> = {}) => findMongod({ cacheDir, report, ...options });
  const start = (options = {}) =>
    startEmbedded({
      dataDir: join(root, "data"),
      cacheDir,
      source: "official",
      report,
      ...options,
    });

  /** Runs a program of the real machine. */
  const run = (command: string, ...args: string[]) =>
    promisify(execFile)(command, args, { cwd: root, env: originalEnv });

  function script(name: string, body: string): string {
    writeFiles(root, { [name]: `#!/bin/sh\n${body}\n` }, { mode: 0o755 });
    return join(root, name);
  }

  /** Serves an archive like MongoDB's, whose mongod leaves a mark and runs the real one. */
  async function officialSite(checksum?: string): Promise<RequestListener> {
    script("mongodb-build/bin/mongod", `: > "${root}/ran"; exec "${realMongod}" "$@"`);
    await run("tar", "-czf", "build.tgz", "mongodb-build");
    const archive = await readFile(join(root, "build.tgz"));
    const sha256 = checksum ?? createHash("sha256").update(archive).digest("hex");
    return ({ url }, response) =>
      response.end(url?.endsWith(".sha256") ? `${sha256}  build.tgz\n` : archive);
  }

  return { root, cacheDir, reported, find, start, run, script, officialSite };
}
