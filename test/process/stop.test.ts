import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { request } from "node:http";
import { expect, test } from "vitest";
import { findRunning } from "../../src/embedded/index.js";
import { spawnCli } from "../support/cli.js";
import { newDatabaseUri } from "../support/databases.js";
import { folderForTest } from "../support/folders.js";
import { holdStores } from "../support/hold-stores.js";
import { openReflection } from "../support/reflection.js";
import { untilInFlight } from "../support/served.js";
import { eventually } from "../support/time.js";
import { serve } from "./children.js";

test("the embedded database keeps its data across Ctrl-C and kill -9", async () => {
  const dataDir = folderForTest();
  const flags = ["--data-dir", dataDir];
  const first = await serve([...flags, "--log-level", "debug"]);
  await first.grpc("CreatePublisher", { id: "kept" });
  await first.grpc("DeletePublisher", { path: "publishers/kept" });
  const { password } = new URL(await findRunning(dataDir));
  const { code, stdout, stderr } = await first.stop("SIGINT");
  expect(code).toBe(0);
  expect(await findRunning(dataDir)).toBeUndefined();
  const log = stdout.trim().split("\n");
  expect(log.map((line) => JSON.parse(line).msg)).toContain("audit");
  expect(stdout + stderr + (await readFile(`${dataDir}/mongod.log`))).not.toContain(password);

  const second = await serve(flags);
  const path = "deleted-publishers/kept";
  const restored = await second.rest("UndeleteDeletedPublisher", { path });
  await second.stop("SIGKILL");

  const third = await serve(flags);
  expect(await third.send("/publishers/kept")).toMatchObject({ status: 200, body: restored.body });
  expect((await spawnCli(["check", ...flags]).exited).code).toBe(0);
  expect((await third.grpc("CreatePublisher")).code).toBe("OK");
}, 180_000);

test("SIGTERM lets calls finish, and does not wait for a reflection stream", async () => {
  const uri = newDatabaseUri();
  const server = await serve(["--mongodb-uri", uri, "--shutdown-grace", "1h"]);
  await openReflection(server).ask({ listServices: "" });
  const { path } = (await server.grpc("CreateStore", { store: { name: "held" } })).body;
  const release = await holdStores(uri);
  const change = { path, store: { name: "late" } };
  const calls = [server.grpc("UpdateStore", change), server.rest("UpdateStore", change)];
  await untilInFlight(server, 2);

  const exited = server.stop("SIGTERM");
  await eventually(() => expect(server.send("/healthz", { agent: false })).rejects.toThrow());
  await release();
  expect(await Promise.all(calls)).toMatchObject([{ code: "OK" }, { code: "OK" }]);
  expect((await exited).code).toBe(0);
});

test("SIGTERM cuts a call that outlasts the grace period", async () => {
  const times = ["--shutdown-grace", "200ms", "--default-deadline", "1h"];
  const server = await serve(["--mongodb-uri", newDatabaseUri(), ...times]);
  const stalled = request(`${server.httpUrl}/publishers`, { method: "POST" });
  stalled.write("{");
  await untilInFlight(server, 1);
  const [[error], { code }] = await Promise.all([once(stalled, "error"), server.stop("SIGTERM")]);
  expect([error.code, code]).toEqual(["ECONNRESET", 0]);
});
