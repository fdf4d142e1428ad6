import { expect, onTestFinished, test } from "vitest";
import { HealthCheckResponse_ServingStatus, HealthDefinition } from "../../gen/health/v1/health.js";
import { connect } from "../../src/client/grpc-client.js";
import { startEmbedded } from "../../src/embedded/index.js";
import { folderForTest } from "../support/folders.js";
import { MONGOD } from "../support/mongod.js";
import { eventually } from "../support/time.js";
import { mongodPid, serve } from "./children.js";

const { SERVING, NOT_SERVING } = HealthCheckResponse_ServingStatus;

async function expectReadiness(server, isReady: boolean) {
  const health = connect(HealthDefinition, server.grpcAddress);
  onTestFinished(health.close);
  await eventually(async () => {
    expect((await server.send("/readyz")).status).toBe(isReady ? 200 : 503);
    expect((await health.check({})).status).toBe(isReady ? SERVING : NOT_SERVING);
    expect((await server.send("/metrics")).text).toContain(`_database_up ${Number(isReady)}`);
    const notices = server.output.stdout.match(/(?<="msg":"The database ).*?(?=")/g);
    expect(notices?.at(-1)).toBe(isReady ? "is reachable again" : "cannot be reached");
  });
  expect((await server.send("/healthz")).status).toBe(200);
}

/** A call that missed its deadline would end in DEADLINE_EXCEEDED instead. */
async function expectOutage(server) {
  await expectReadiness(server, false);
  const calls = [["GetPublisher", { path: "publishers/kept" }], ["ListStores"], ["CreateIsbn"]];
  const answers = await Promise.all([
    ...calls.map(([name, request]) => server.rest(name, request)),
    ...calls.map(([name, request]) => server.grpc(name, request)),
  ]);
  const unavailable = { code: "UNAVAILABLE", status: 503, reason: "DATABASE_UNAVAILABLE" };
  expect(answers).toMatchObject(Array(6).fill(unavailable));
}

async function expectRecovery(server) {
  await expectReadiness(server, true);
  await eventually(async () => {
    expect((await server.grpc("GetPublisher", { path: "publishers/kept" })).code).toBe("OK");
    expect((await server.rest("CreateIsbn")).code).toBe("OK");
  });
}

test("a server rides out a database that is paused, then killed, and stops without it", async () => {
  const dataDir = folderForTest();
  async function startDatabase() {
    const database = await startEmbedded({ ...MONGOD, dataDir });
    onTestFinished(database.stop);
    const pid = await mongodPid(dataDir);
    return { ...database, signal: (name) => process.kill(pid, name) };
  }
  /** The database is woken even after a failure, or it could not be stopped. */
  async function whilePaused({ signal }, action) {
    signal("SIGSTOP");
    await action().finally(() => signal("SIGCONT"));
  }

  const first = await startDatabase();
  const flags = ["--mongodb-uri", first.uri, "--default-deadline", "2s", "--log-level", "debug"];
  const server = await serve(flags);
  await eventually(async () => {
    expect((await server.grpc("ApplyPublisher", { path: "publishers/kept" })).code).toBe("OK");
  });

  await whilePaused(first, () => expectOutage(server));
  await expectRecovery(server);

  first.signal("SIGKILL");
  await first.stop();
  await expectOutage(server);
  const second = await startDatabase();
  await expectRecovery(server);

  await whilePaused(second, async () => expect((await server.stop()).code).toBe(0));
  const { stdout, stderr } = server.output;
  expect(stdout + stderr).not.toContain(new URL(first.uri).password);
}, 240_000);
