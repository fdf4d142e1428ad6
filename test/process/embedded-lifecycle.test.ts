import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFile, chmod, mkdir, mkdtemp, readFile, rm, stat, writeFile } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { type Document, MongoClient } from "mongodb";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import {
  type EmbeddedOptions,
  findMongod,
  mongodSources,
  startEmbedded,
} from "../../src/embedded/index.js";
import { logLimitBytes } from "../../src/embedded/log-file.js";
import { inspectProcess } from "../../src/embedded/processes.js";

const mongod = await findMongod({
  mongod: process.env.BOOKSTORE_MONGOD,
  source: mongodSources.find((name) => name === process.env.BOOKSTORE_MONGOD_SOURCE),
  report: () => {},
});
const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000 });

let dataDir: string;
let reported: string[];

beforeEach(async () => {
  dataDir = await mkdtemp(join(tmpdir(), "bookstore données "));
  reported = [];
  // These run last to first, so the folder goes after whatever the test started in it.
  onTestFinished(() => rm(dataDir, { recursive: true, force: true }));
});

async function start(options: Partial<EmbeddedOptions> = {}) {
  const report = (line: string) => reported.push(line);
  const database = await startEmbedded({ dataDir, mongod, report, ...options });
  onTestFinished(database.stop);
  return database;
}

async function using<T>(uri: string, action: (client: MongoClient) => Promise<T>): Promise<T> {
  const client = new MongoClient(uri);
  return action(client).finally(() => client.close());
}

const books = (client: MongoClient) => client.db("shop").collection<{ _id: string }>("books");
const add = (uri: string, _id: string) =>
  using(uri, (client) => books(client).insertOne({ _id }, { writeConcern: { w: "majority" } }));
const titles = (uri: string) => using(uri, (client) => books(client).distinct("_id"));
const admin = (uri: string, command: Document) =>
  using(uri, (client) => client.db("admin").command(command));
const mongodPid = async () => Number(await readFile(join(dataDir, "mongod.pid"), "utf8"));
const portOf = (uri: string) => Number(new URL(uri).port);

/** Starts the database from another process, which leads its own group as a terminal's job does. */
async function startServer(afterwards = "") {
  const script = `
    import { MongoClient } from "mongodb";
    import { startEmbedded } from "./src/embedded/index.js";
    const database = await startEmbedded({ ...${JSON.stringify({ dataDir, mongod })}, report() {} });
    const client = new MongoClient(database.uri);
    const books = client.db("shop").collection("books");
    await books.insertOne({ _id: "emma" }, { writeConcern: { w: "majority" } });
    ${afterwards}
    console.log(database.uri);`;
  const server = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], {
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => kill(server));
  for await (const uri of createInterface(server.stdout)) return { server, uri };
  throw new Error("the server ended before it was ready");
}

async function kill(child: ChildProcess): Promise<void> {
  if (child.kill("SIGKILL")) await once(child, "exit");
}

async function occupy(port: number) {
  const squatter = createServer((socket) => socket.destroy()).listen(port, "127.0.0.1");
  onTestFinished(() => void squatter.close());
  await once(squatter, "listening");
  return squatter;
}

describe("starting", () => {
  test("gives a private one-member set with modest limits and the given parameters", async () => {
    const { uri } = await start({ parameters: { ttlMonitorSleepSecs: 7 } });

    expect(await admin(uri, { hello: 1 })).toMatchObject({
      isWritablePrimary: true,
      hosts: [`127.0.0.1:${portOf(uri)}`],
    });
    const { parsed } = await admin(uri, { getCmdLineOpts: 1 });
    expect(parsed.net).toMatchObject({ bindIp: "127.0.0.1", unixDomainSocket: { enabled: false } });
    expect(parsed.storage.wiredTiger.engineConfig.cacheSizeGB).toBeLessThanOrEqual(1);
    expect(await admin(uri, { getParameter: 1, ttlMonitorSleepSecs: 1 })).toMatchObject({
      ttlMonitorSleepSecs: 7,
    });
    expect(new URL(uri).pathname).toBe("/");
    const { versionArray } = await admin(uri, { buildInfo: 1 });
    expect(reported.some((line) => line.includes("end of life"))).toBe(versionArray[0] === 6);
  });

  test("demands the password, which only the owner can read and nothing logs", async () => {
    const { uri } = await start();
    const { host, password } = new URL(uri);

    await expect(titles(`mongodb://${host}`)).rejects.toThrow(/requires authentication/);
    await expect(titles(uri.replace(password, "wrong"))).rejects.toThrow(/Authentication failed/);
    for (const name of ["password", "keyfile", "db"]) {
      expect((await stat(join(dataDir, name))).mode & 0o077, name).toBe(0);
    }
    expect(await readFile(join(dataDir, "mongod.log"), "utf8")).not.toContain(password);
    expect(reported.join()).not.toContain(password);
  });

  test("refuses a second server, and leaves the first alone", async () => {
    const { uri } = await start();
    await expect(start()).rejects.toThrow(`Another server (process ${process.pid}) is using`);
    await add(uri, "emma");
    expect(await titles(uri)).toEqual(["emma"]);
  });

  test("passes on mongod's complaint in one line, and frees the folder", async () => {
    await expect(start({ parameters: { noSuchThing: 1 } })).rejects.toThrow(
      /mongod stopped while starting .*noSuchThing.*mongod\.log\.$/,
    );
    expect(await titles((await start()).uri)).toEqual([]);
  });

  test("refuses a data folder that is a file", async () => {
    const file = join(dataDir, "file");
    await writeFile(file, "");
    await expect(start({ dataDir: file })).rejects.toThrow(/Choose another with --data-dir/);
  });

  for (const [when, initiated] of [
    ["before the set was formed", false],
    ["before the user was made", true],
  ] as const) {
    test(`finishes a first set-up that crashed ${when}`, async () => {
      const spare = await occupy(0);
      const { port } = spare.address() as { port: number };
      await once(spare.close(), "close");
      await mkdir(join(dataDir, "db"));
      const flags = ["--dbpath", join(dataDir, "db"), "--port", `${port}`, "--nounixsocket"];
      const halfway = spawn(mongod, [...flags, "--replSet", "bookstore"], { stdio: "ignore" });
      onTestFinished(() => kill(halfway));
      const host = `127.0.0.1:${port}`;
      const direct = `mongodb://${host}/?directConnection=true`;
      await admin(direct, { ping: 1 });
      if (initiated) {
        await admin(direct, { replSetInitiate: { _id: "bookstore", members: [{ _id: 0, host }] } });
      }
      await kill(halfway);
      await writeFile(join(dataDir, "password"), "");

      const { uri } = await start();
      await add(uri, "emma");
      expect(await titles(uri)).toEqual(["emma"]);
    });
  }
});

describe("restarting", () => {
  test("keeps the data and the URI after a clean stop, and trims a full log", async () => {
    const first = await start();
    await add(first.uri, "emma");
    const pid = await mongodPid();
    await first.stop();
    expect(await inspectProcess(pid)).toBeUndefined();
    // mongod empties its lock file only when it shuts down cleanly.
    expect((await stat(join(dataDir, "db", "mongod.lock"))).size).toBe(0);
    await appendFile(join(dataDir, "mongod.log"), Buffer.alloc(logLimitBytes, "\n"));

    const { uri } = await start();
    expect(uri).toBe(first.uri);
    expect(await titles(uri)).toEqual(["emma"]);
    expect((await stat(join(dataDir, "mongod.log"))).size).toBeLessThan(logLimitBytes);
  });

  test("copes with a taken port, a lost password and a key file that others can read", async () => {
    const first = await start();
    await add(first.uri, "emma");
    await first.stop();
    await occupy(portOf(first.uri));
    await rm(join(dataDir, "password"));
    await chmod(join(dataDir, "keyfile"), 0o644);

    const { uri } = await start();
    expect(portOf(uri)).not.toBe(portOf(first.uri));
    await add(uri, "persuasion");
    expect(await titles(uri)).toEqual(["emma", "persuasion"]);
  });

  test("after kill -9, replaces the old mongod and drops its open transaction", async () => {
    const { server } = await startServer(`
      const session = client.startSession();
      session.startTransaction();
      await books.deleteOne({ _id: "emma" }, { session });`);
    const orphan = await mongodPid();
    await expect(start()).rejects.toThrow(`Another server (process ${server.pid})`);
    await kill(server);
    expect(await inspectProcess(orphan)).toBeDefined();

    const { uri } = await start();
    expect(await inspectProcess(orphan)).toBeUndefined();
    // In a transaction, a document that another one holds is an error at once rather than a wait.
    const deleted = await using(uri, (client) => {
      const session = client.startSession();
      session.startTransaction();
      return books(client).deleteOne({ _id: "emma" }, { session });
    });
    expect(deleted.deletedCount).toBe(1);
  });

  test("spares a process that reused the old pids", async () => {
    const bystander = spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
    onTestFinished(() => kill(bystander));
    await mkdir(join(dataDir, "locks"));
    await writeFile(join(dataDir, "locks", `${bystander.pid}.0123456789abcdef.claim`), "");
    await writeFile(join(dataDir, "mongod.pid"), `${bystander.pid}\n`);

    await start();
    expect([bystander.exitCode, bystander.signalCode]).toEqual([null, null]);
  });
});

describe("running", () => {
  test("Ctrl-C leaves mongod up until the server has drained", async () => {
    const { server } = await startServer(`
      process.once("SIGINT", async () => {
        await books.insertOne({ _id: "written while draining" });
        await client.close();
        await database.stop();
      });`);
    const pid = await mongodPid();
    process.kill(-Number(server.pid), "SIGINT");

    expect(await once(server, "exit")).toEqual([0, null]);
    expect(await inspectProcess(pid)).toBeUndefined();
    expect(await readFile(join(dataDir, "mongod.log"), "utf8")).not.toContain('Interrupt"');
    expect(await titles((await start()).uri)).toContain("written while draining");
  });

  test("a server that exits without stop() takes mongod with it", async () => {
    const { server } = await startServer(`process.once("SIGTERM", () => process.exit(1));`);
    const pid = await mongodPid();
    server.kill("SIGTERM");
    await eventually(async () => expect(await inspectProcess(pid)).toBeUndefined());
  });

  test("a mongod that dies comes back on its port, once that is free", async () => {
    const { uri } = await start();
    await add(uri, "emma");
    // With its key file gone each relaunch fails, which leaves time to take the port.
    const keyFile = join(dataDir, "keyfile");
    const key = await readFile(keyFile);
    await rm(keyFile);
    process.kill(await mongodPid(), "SIGKILL");
    await eventually(() => expect(reported.join()).toMatch(/\(SIGKILL\).*Trying again/));
    const squatter = await occupy(portOf(uri));
    await writeFile(keyFile, key, { mode: 0o600 });
    await eventually(() => expect(reported.join()).toContain("cannot listen on port"));
    squatter.close();

    await eventually(() => expect(reported).toContain("mongod is running again."));
    expect(await titles(uri)).toEqual(["emma"]);
  });

  test("stop() during a restart leaves no mongod", async () => {
    const database = await start();
    const first = await mongodPid();
    process.kill(first, "SIGKILL");
    await eventually(async () => expect([0, first]).not.toContain(await mongodPid()));

    await database.stop();
    expect(await inspectProcess(await mongodPid())).toBeUndefined();
  });
});
