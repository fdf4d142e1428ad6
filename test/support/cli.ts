/** The `bookstore` command as a process of its own. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { inject } from "vitest";

/** A suite that has no global setup runs the source. */
const CLI = inject("cli") ?? fileURLToPath(new URL("../../src/bookstore/cli.ts", import.meta.url));

interface CliOptions {
  env?: Record<string, string>;
  /** Another Node than the one that runs the tests. */
  node?: string;
  nodeArguments?: string[];
  /** Another entry point, such as an example's. */
  script?: string;
  cwd?: string;
  /** A command that runs Node in its turn, such as `nsenter`. */
  launcher?: string[];
}

export function spawnCli(
  args: string[],
  {
    env,
    node = process.execPath,
    nodeArguments = [],
    script = CLI,
    cwd,
    launcher = [],
  }: CliOptions = {},
) {
  const loader = script.endsWith(".ts") ? ["--import", "tsx"] : [];
  const [command, ...before] = [...launcher, node, ...nodeArguments, ...loader];
  const child = spawn(command, [...before, script, ...args], {
    cwd,
    env: { ...process.env, MONGODB_URI: "", ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const exited = once(child, "close").then(([code, signal]) => ({ code, signal, ...output }));
  return { child, output, exited };
}

/** Runs `serve` on free ports, and resolves once it is ready. */
export async function serveInProcess(flags: string[], options?: CliOptions) {
  const cli = spawnCli(["serve", "--grpc-port", "0", "--http-port", "0", ...flags], options);
  const [, grpcAddress = "", httpUrl = ""] = await new Promise<string[]>((resolve, reject) => {
    cli.child.stderr.on("data", () => {
      const ready = /gRPC on (\S+), REST on (\S+),/.exec(cli.output.stderr);
      if (ready) resolve(ready);
    });
    cli.exited.then(({ stderr }) => reject(new Error(`The server did not start: ${stderr}`)));
  });
  function stop(signal: NodeJS.Signals = "SIGTERM") {
    cli.child.kill(signal);
    return cli.exited;
  }
  return { ...cli, grpcAddress, httpUrl, stop };
}
