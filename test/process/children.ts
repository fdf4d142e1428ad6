/** Servers and databases in processes of their own, ended with the test that started them. */

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { MongoClient } from "mongodb";
import { onTestFinished } from "vitest";
import { findMongod } from "../../src/embedded/index.js";
import { serveInProcess } from "../support/cli.js";
import { freePort } from "../support/loopback.js";
import { MONGOD } from "../support/mongod.js";
import { rawCalls } from "../support/raw-calls.js";

export async function serve(flags: string[], options = {}) {
  const server = await serveInProcess(flags, options);
  const calls = rawCalls(server);
  onTestFinished(async () => {
    calls.close();
    await server.stop();
  });
  return { ...server, ...calls };
}

export async function kill(child: ChildProcess) {
  if (child.kill("SIGKILL")) await once(child, "exit");
}

/** A mongod with no password and no set-up. Resolves once it answers. */
export async function startBareMongod(dbpath: string, flags: string[] = []) {
  const port = await freePort();
  const address = ["--port", String(port), "--bind_ip", "127.0.0.1", "--nounixsocket"];
  const child = spawn(await findMongod(MONGOD), ["--dbpath", dbpath, ...address, ...flags], {
    stdio: "ignore",
  });
  onTestFinished(() => kill(child));
  const host = `127.0.0.1:${port}`;
  await (await MongoClient.connect(`mongodb://${host}/?directConnection=true`)).close();
  return { child, host };
}

export const mongodPid = async (dataDir: string) =>
  Number(await readFile(join(dataDir, "mongod.pid"), "utf8"));
