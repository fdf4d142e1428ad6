/** One server process, which can be killed and started again. */

import {
  type BookstoreClient,
  connectBookstore,
  connectHistory,
  connectTrash,
  type HistoryClient,
  type TrashClient,
} from "../../../src/exports/client.js";
import { spawnCli } from "../../support/cli.js";
import { until } from "../until.js";
import type { Party } from "./network.js";
import { isRunning, type Sandbox } from "./sandbox.js";

export const DEADLINE_MS = 15_000;

const WRONG_CLOCK = new URL("wrong-clock.js", import.meta.url).href;

export type Endpoint = {
  grpc: BookstoreClient;
  trash: TrashClient;
  history: HistoryClient;
  httpUrl: string;
};

export interface Program {
  /** Another entry point than today's command: a mutant, or a release with its folder. */
  script?: string;
  cwd?: string;
  flags?: string[];
  /** A program that has these serves another API, so every other process of its cluster runs it. */
  env?: Record<string, string>;
  clockOffsetMs?: number;
}

let instances = 0;

export class Instance {
  /** Undefined while it is down. */
  endpoint: Endpoint | undefined;
  /** An address of its own, so that the network can tell its connections from the others'. */
  readonly party: Party = `127.0.0.${2 + (instances++ % 250)}`;
  private readonly lives: (ReturnType<typeof spawnCli> & { wasEnded?: boolean })[] = [];

  constructor(
    private readonly sandbox: Sandbox,
    private readonly uri: string,
    /** What the next start runs. */
    public program: Program = {},
  ) {}

  async start() {
    const { script, cwd, env, flags = [], clockOffsetMs = 0 } = this.program;
    const settings = [
      ["--grpc-port", "0", "--http-port", "0"],
      ["--mongodb-uri", `${this.uri}&localAddress=${this.party}`],
      ["--log-level", "warn", "--default-deadline", `${DEADLINE_MS / 1000}s`],
    ].flat();
    // Not `serveInProcess`: the sandbox must know of the process while it is still starting.
    const life = spawnCli(["serve", ...settings, ...flags], {
      script,
      cwd,
      nodeArguments: ["--import", WRONG_CLOCK],
      env: { ...env, CLOCK_OFFSET_MS: String(clockOffsetMs) },
    });
    this.sandbox.adopt(life.child);
    this.lives.push(life);
    const [, address, httpUrl = ""] = await until("a server to start", () => {
      if (!isRunning(life.child)) throw new Error(`A server did not start: ${life.output.stderr}`);
      return /gRPC on (\S+), REST on (\S+),/.exec(life.output.stderr);
    });
    this.endpoint = {
      grpc: connectBookstore(address),
      trash: connectTrash(address),
      history: connectHistory(address),
      httpUrl,
    };
  }

  async kill(signal: NodeJS.Signals = "SIGKILL") {
    const { endpoint } = this;
    const life = this.lives.at(-1);
    this.endpoint = undefined;
    if (life?.child.kill(signal)) life.wasEnded = true;
    await life?.exited;
    endpoint?.grpc.close();
    endpoint?.trash.close();
    endpoint?.history.close();
  }

  /** A clock that was ahead is then as far behind, and the other way round. */
  async flipClock() {
    const flips = () => this.log.split("The clock was set.").length;
    const before = flips();
    this.program = { ...this.program, clockOffsetMs: -(this.program.clockOffsetMs ?? 0) };
    this.lives.at(-1)?.child.kill("SIGUSR2");
    await until("a clock to be set", () => flips() > before);
  }

  get log() {
    return this.lives.map(({ output }) => output.stderr + output.stdout).join("");
  }

  /** Crashes, and logged errors: those include an INTERNAL whose caller had stopped waiting. */
  get errors() {
    const crashed = this.lives.filter(({ child, wasEnded }) => !wasEnded && !isRunning(child));
    const logged = this.log.split("\n").filter((line) => /"level":"(error|fatal)"/.test(line));
    return [...crashed.map(({ output }) => `Crashed: ${output.stderr}`), ...logged];
  }
}
