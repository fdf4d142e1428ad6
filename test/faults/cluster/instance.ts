/** One server process, which can be killed and started again. */

import { connectBookstore } from "../../../src/exports/client.js";
import { spawnCli } from "../../support/cli.js";
import { until } from "../until.js";
import { isRunning, kill, type Sandbox } from "./sandbox.js";

export const DEADLINE_MS = 15_000;

export type Endpoint = { grpc: ReturnType<typeof connectBookstore>; httpUrl: string };

export class Instance {
  /** Undefined while it is down. */
  endpoint: Endpoint | undefined;
  private readonly lives: ReturnType<typeof spawnCli>[] = [];

  constructor(
    private readonly sandbox: Sandbox,
    private readonly flags: string[],
    private readonly script?: string,
  ) {}

  async start() {
    const ports = ["--grpc-port", "0", "--http-port", "0"];
    const settings = ["--log-level", "warn", "--default-deadline", `${DEADLINE_MS / 1000}s`];
    // Not `serveInProcess`: the sandbox must know of the process while it is still starting.
    const life = spawnCli(["serve", ...ports, ...settings, ...this.flags], { script: this.script });
    this.sandbox.adopt(life.child);
    this.lives.push(life);
    const [, grpcAddress, httpUrl = ""] = await until("a server to start", () => {
      if (!isRunning(life.child)) throw new Error(`A server did not start: ${life.output.stderr}`);
      return /gRPC on (\S+), REST on (\S+),/.exec(life.output.stderr);
    });
    this.endpoint = { grpc: connectBookstore(grpcAddress), httpUrl };
  }

  async kill() {
    const { endpoint } = this;
    this.endpoint = undefined;
    await Promise.all(this.lives.map(({ child }) => kill(child)));
    endpoint?.grpc.close();
  }

  get log() {
    return this.lives.map(({ output }) => output.stderr + output.stdout).join("");
  }

  /** Crashes, and logged errors: those include an INTERNAL whose caller had stopped waiting. */
  get errors() {
    const crashed = this.lives.filter(({ child }) => !child.killed && !isRunning(child));
    const logged = this.log.split("\n").filter((line) => /"level":"(error|fatal)"/.test(line));
    return [...crashed.map(({ output }) => `Crashed: ${output.stderr}`), ...logged];
  }
}
