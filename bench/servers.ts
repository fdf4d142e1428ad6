/** The processes under measurement: the built product, with default settings unless told. */

import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { startEmbedded } from "../src/embedded/index.js";
import { mongodFromEnvironment } from "../src/server/database-source.js";

export interface Memory {
  residentMiB: number;
  peakMiB: number;
}

export interface Server {
  grpcAddress: string;
  httpUrl: string;
  memory(): Promise<Memory>;
  stop(): Promise<unknown>;
}

const FREE_PORTS = ["--grpc-port", "0", "--http-port", "0"];

const built = (file: string): URL => new URL(file, import.meta.url);

async function start(script: URL, flags: string[], env = {}): Promise<Server> {
  const execArgv = ["--import", built("memory-probe.js").href];
  // The log is written and read, as it would be in production.
  const child = fork(script, ["serve", ...FREE_PORTS, ...flags], {
    execArgv,
    stdio: ["ignore", "pipe", "pipe", "ipc"],
    env: { ...process.env, MONGODB_URI: "", ...env },
  });
  child.stdout?.resume();
  const exited = once(child, "exit");
  const kill = (): boolean => child.kill();
  process.once("exit", kill);
  let output = "";
  const [, grpcAddress = "", httpUrl = ""] = await new Promise<string[]>((resolve, reject) => {
    child.stderr?.on("data", (chunk: Buffer) => {
      output += chunk;
      const ready = /gRPC on (\S+), REST on (\S+),/.exec(output);
      if (ready) resolve(ready);
    });
    void exited.then(() => reject(new Error(output)));
  });
  return {
    grpcAddress,
    httpUrl,
    async memory() {
      child.send("memory");
      return (await once(child, "message"))[0];
    },
    stop() {
      process.off("exit", kill);
      kill();
      return exited;
    },
  };
}

export const startService = (...flags: string[]): Promise<Server> =>
  start(built("../src/bookstore/cli.js"), flags);

export const startVariant = (name: string, ...flags: string[]): Promise<Server> =>
  start(built("variant.js"), flags, { BENCH_VARIANT: name });

/** The server of another checkout, which must be built. */
export const startBaseline = (folder: string, ...flags: string[]): Promise<Server> =>
  start(pathToFileURL(join(folder, "dist/src/bookstore/cli.js")), flags);

export async function withFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), "bookstore-bench-"));
  return use(folder).finally(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
}

/** `uriOf` gives the URI of a database on a new embedded mongod. */
export function withMongod<T>(
  use: (uriOf: (database: string) => string) => Promise<T>,
): Promise<T> {
  return withFolder(async (dataDir) => {
    const options = { dataDir, ...mongodFromEnvironment(), report: console.error };
    const { uri, stop } = await startEmbedded(options);
    return use((database) => uri.replace("/?", `/${database}?`)).finally(stop);
  });
}

/** Runs a command to its end, which must be a success. `output` takes its standard output. */
export async function runToEnd(words: string[], output: number | "ignore" = "ignore") {
  const started = performance.now();
  const child = fork(built("../src/bookstore/cli.js"), words, {
    execArgv: ["--import", built("memory-probe.js").href],
    stdio: ["ignore", output, "inherit", "ipc"],
  });
  const [[memory], [code]] = await Promise.all([once(child, "message"), once(child, "exit")]);
  if (code !== 0) throw new Error(`${words[0]} ended with ${code}`);
  return { seconds: (performance.now() - started) / 1000, peakMiB: (memory as Memory).peakMiB };
}
