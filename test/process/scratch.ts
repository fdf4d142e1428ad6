/** Servers in processes of their own, ended with the test that started them. */

import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { serveInProcess } from "../support/cli.js";
import { rawCalls } from "../support/raw-calls.js";

export async function scratchFolder() {
  const folder = await mkdtemp(join(tmpdir(), "bookstore-process-"));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

export async function serve(flags: string[], options = {}) {
  const server = await serveInProcess(flags, options);
  const calls = rawCalls(server);
  onTestFinished(async () => {
    calls.close();
    await server.stop();
  });
  return { ...server, ...calls };
}

export const mongodPid = async (dataDir: string) =>
  Number(await readFile(join(dataDir, "mongod.pid"), "utf8"));
