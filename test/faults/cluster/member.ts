/** One mongod, which can be killed, paused and started again. */

import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { type Document, MongoClient } from "mongodb";
import { loopback } from "../../../src/embedded/port.js";
import type { Party } from "./network.js";
import { isRunning, kill, type Sandbox } from "./sandbox.js";

export class Member {
  /** Its relay, by which all others know it. */
  readonly host: string;
  readonly party: Party;
  readonly log: string;
  /** The test's own connection, which no partition touches. */
  readonly client: MongoClient;
  private process: ChildProcess;
  private state: "up" | "paused" | "killed" = "up";

  constructor(
    private readonly sandbox: Sandbox,
    private readonly binary: string,
    private readonly setName: string,
    private readonly port: number,
    relayPort: number,
  ) {
    this.host = `${loopback}:${relayPort}`;
    this.party = String(port);
    this.log = join(sandbox.folder, `mongod-${port}.log`);
    const options = { directConnection: true, serverSelectionTimeoutMS: 10_000 };
    this.client = new MongoClient(`mongodb://${loopback}:${port}`, options);
    this.process = this.spawn();
  }

  command(command: Document) {
    return this.client.db("admin").command(command);
  }

  /** Undefined while it cannot answer. */
  async hello() {
    if (this.state !== "up") return undefined;
    if (!isRunning(this.process)) throw new Error(`mongod on ${this.host} ended by itself.`);
    return this.command({ hello: 1 }).catch(() => undefined);
  }

  kill() {
    this.state = "killed";
    return kill(this.process);
  }

  pause() {
    this.state = "paused";
    this.process.kill("SIGSTOP");
  }

  /** Undoes `kill` or `pause`. */
  revive() {
    if (this.state === "killed") this.process = this.spawn();
    else this.process.kill("SIGCONT");
    this.state = "up";
  }

  close() {
    return this.client.close();
  }

  private spawn() {
    const dbpath = join(this.sandbox.folder, String(this.port));
    mkdirSync(dbpath, { recursive: true });
    const flags = [
      ["--replSet", this.setName, "--bind_ip", loopback, "--port", String(this.port)],
      ["--dbpath", dbpath, "--logpath", this.log, "--logappend", "--quiet", "--nounixsocket"],
      ["--wiredTigerCacheSizeGB", "0.25", "--oplogSize", "512"],
      ["--setParameter", "enableTestCommands=1"],
      ["--setParameter", "ttlMonitorSleepSecs=1"],
      // After a minute MongoDB would end a dead server's transaction, and hide that nobody had.
      ["--setParameter", "transactionLifetimeLimitSeconds=86400"],
      ["--setParameter", "diagnosticDataCollectionEnabled=false"],
    ];
    return this.sandbox.adopt(spawn(this.binary, flags.flat(), { stdio: "ignore" }));
  }
}

/** Returns how often the fail point had been hit before this call, on all the members together. */
export async function failPoint(
  members: Member[],
  name: string,
  mode: unknown,
  data: Document = {},
) {
  const command = { configureFailPoint: name, mode, data };
  const replies = await Promise.all(members.map((member) => member.command(command)));
  return replies.reduce((sum, { count }) => sum + Number(count), 0);
}
