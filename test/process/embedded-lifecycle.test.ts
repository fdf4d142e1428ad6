import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFile, chmod, mkdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { logLimitBytes } from "../../src/embedded/log-file.js";
import { inspectProcess } from "../../src/embedded/processes.js";
import { eventually } from "../support/time.js";
import { kill, mongodPid } from "./children.js";

import {
  add,
  books,
  newSite,
  occupy,
  portOf,
  startServer,
  titles,
  using,
} from "./embedded-database.js";

describe("restarting", () => {
  test("keeps the data and the URI after a clean stop, and trims a full log", async () => {
    const { dataDir, start } = newSite();
    const first = await start();
    await add(first.uri, "emma");
    const pid = await mongodPid(dataDir);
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
    const { dataDir, start } = newSite();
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
    const { dataDir, start } = newSite();
    const { server } = await startServer(
      dataDir,
      `
      const session = client.startSession();
      session.startTransaction();
      await books.deleteOne({ _id: "emma" }, { session });`,
    );
    const orphan = await mongodPid(dataDir);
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
    const { dataDir, start } = newSite();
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
    const { dataDir, start } = newSite();
    const { server } = await startServer(
      dataDir,
      `
      process.once("SIGINT", async () => {
        await books.insertOne({ _id: "written while draining" });
        await client.close();
        await database.stop();
      });`,
    );
    const pid = await mongodPid(dataDir);
    process.kill(-Number(server.pid), "SIGINT");

    expect(await once(server, "exit")).toEqual([0, null]);
    expect(await inspectProcess(pid)).toBeUndefined();
    expect(await readFile(join(dataDir, "mongod.log"), "utf8")).not.toContain('Interrupt"');
    expect(await titles((await start()).uri)).toContain("written while draining");
  });

  test("a server that exits without stop() takes mongod with it", async () => {
    const { dataDir } = newSite();
    const { server } = await startServer(
      dataDir,
      `process.once("SIGTERM", () => process.exit(1));`,
    );
    const pid = await mongodPid(dataDir);
    server.kill("SIGTERM");
    await eventually(async () => expect(await inspectProcess(pid)).toBeUndefined());
  });

  test("a mongod that dies comes back on its port, once that is free", async () => {
    const { dataDir, reported, start } = newSite();
    const { uri } = await start();
    await add(uri, "emma");
    // With its key file gone each relaunch fails, which leaves time to take the port.
    const keyFile = join(dataDir, "keyfile");
    const key = await readFile(keyFile);
    await rm(keyFile);
    process.kill(await mongodPid(dataDir), "SIGKILL");
    await eventually(() => expect(reported.join()).toMatch(/\(SIGKILL\).*Trying again/));
    const squatter = await occupy(portOf(uri));
    await writeFile(keyFile, key, { mode: 0o600 });
    await eventually(() => expect(reported.join()).toContain("cannot listen on port"));
    squatter.close();

    await eventually(() => expect(reported).toContain("mongod is running again."));
    expect(await titles(uri)).toEqual(["emma"]);
  });

  test("stop() during a restart leaves no mongod", async () => {
    const { dataDir, start } = newSite();
    const database = await start();
    const first = await mongodPid(dataDir);
    process.kill(first, "SIGKILL");
    await eventually(async () => expect([0, first]).not.toContain(await mongodPid(dataDir)));

    await database.stop();
    expect(await inspectProcess(await mongodPid(dataDir))).toBeUndefined();
  });
});
