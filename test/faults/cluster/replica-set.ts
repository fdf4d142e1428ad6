/** Three mongod processes on loopback, each of which can be killed, paused and started again. */

import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { type Document, MongoClient } from "mongodb";
import { findMongod, mongodSources } from "../../../src/embedded/index.js";
import { choosePort, loopback } from "../../../src/embedded/port.js";
import { until } from "../until.js";
import { isRunning, kill, type Sandbox } from "./sandbox.js";

export class Member {
  readonly host: string;
  readonly log: string;
  private readonly client: MongoClient;
  private process: ChildProcess;
  private state: "up" | "paused" | "killed" = "up";

  constructor(
    private readonly sandbox: Sandbox,
    private readonly binary: string,
    private readonly setName: string,
    private readonly port: number,
  ) {
    this.host = `${loopback}:${port}`;
    this.log = join(sandbox.folder, `mongod-${port}.log`);
    const options = { directConnection: true, serverSelectionTimeoutMS: 10_000 };
    this.client = new MongoClient(`mongodb://${this.host}`, options);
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
      // MongoDB would end a dead server's transaction after a minute, and hide that nobody else
      // did.
      ["--setParameter", "transactionLifetimeLimitSeconds=86400"],
      ["--setParameter", "diagnosticDataCollectionEnabled=false"],
    ];
    return this.sandbox.adopt(spawn(this.binary, flags.flat(), { stdio: "ignore" }));
  }
}

export type ReplicaSet = Awaited<ReturnType<typeof startReplicaSet>>;

export async function startReplicaSet(sandbox: Sandbox, electionTimeoutMillis: number) {
  const binary = await findMongod({
    mongod: process.env.BOOKSTORE_MONGOD,
    source: mongodSources.find((name) => name === process.env.BOOKSTORE_MONGOD_SOURCE),
    report: (line) => console.error(line),
  });
  const name = `faults-${randomUUID()}`;
  const ports = new Set<number>();
  while (ports.size < 3) ports.add(await choosePort());
  const members = [...ports].map((port) => new Member(sandbox, binary, name, port));
  const hellos = () => Promise.all(members.map((member) => member.hello()));

  const primary = () =>
    until("a primary", async () => {
      const answers = await hellos();
      return members.find((_, index) => answers[index]?.isWritablePrimary);
    });
  const whole = () =>
    until("one primary and two secondaries", async () => {
      const answers = await hellos();
      const secondaries = answers.filter((hello) => hello?.secondary);
      return secondaries.length === 2 && answers.some((hello) => hello?.isWritablePrimary);
    });

  await until("every mongod to listen", async () => (await hellos()).every(Boolean));
  await members[0]?.command({
    replSetInitiate: {
      _id: name,
      members: members.map(({ host }, _id) => ({ _id, host })),
      settings: { electionTimeoutMillis, heartbeatIntervalMillis: 500 },
    },
  });
  await whole();
  const hosts = members.map(({ host }) => host).join();
  return {
    members,
    primary,
    whole,
    uriOf: (database: string) => `mongodb://${hosts}/${database}?replicaSet=${name}`,
    close: () => Promise.all(members.map((member) => member.close())),
  };
}
