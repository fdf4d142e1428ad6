/** One file, so that the tests take turns on one replica set. See docs/fault-tests.md. */

import { fileURLToPath } from "node:url";
import { MongoClient } from "mongodb";
import { afterAll, beforeAll, expect, onTestFailed, onTestFinished, test } from "vitest";
import { spawnCli } from "../support/cli.js";
import { readEveryTree } from "./clients/final-read.js";
import { now } from "./clients/history.js";
import { SHAPES, shapeOf } from "./clients/requests.js";
import { OPEN_CODES, TEAM_SIZE, Workload } from "./clients/workload.js";
import { type Endpoint, Instance } from "./cluster/instance.js";
import { type ReplicaSet, startReplicaSet } from "./cluster/replica-set.js";
import { Sandbox } from "./cluster/sandbox.js";
import { keepEvidence } from "./evidence.js";
import { failPoint, faults } from "./faults.js";
import { checkHistory } from "./linearizability.js";
import { report, type Strike, seconds } from "./report.js";
import { settings } from "./settings.js";
import { until } from "./until.js";

const MINUTE = 60_000;

let sandbox: Sandbox;
let set: ReplicaSet;

beforeAll(async () => {
  sandbox = new Sandbox();
  set = await startReplicaSet(sandbox, settings.electionTimeoutMs);
}, 5 * MINUTE);

afterAll(async () => {
  await sandbox.close();
  await set?.close();
});

async function startInstances(flags: string[], options: { count?: number; script?: string } = {}) {
  const { count = 2, script } = options;
  const instances = Array.from({ length: count }, () => new Instance(sandbox, flags, script));
  onTestFinished(async () => void (await Promise.all(instances.map((each) => each.kill()))));
  await Promise.all(instances.map((instance) => instance.start()));
  return instances;
}

test("faults lose no acknowledged write, and every history is linearizable", {
  timeout: (10 + 2 * settings.faults) * MINUTE + 50 * settings.operations,
}, async () => {
  const database = ["--mongodb-uri", set.uriOf("faults")];
  const instances = await startInstances(database);
  const [began, strikes] = [now(), [] as Strike[]];
  const workload = new Workload(instances, settings.teams * TEAM_SIZE);
  let history = workload.history;
  onTestFailed(() => keepEvidence({ set, instances }, history, strikes), 5 * MINUTE);

  try {
    const kinds = Object.entries(faults);
    for (let index = 0; index < settings.faults; index++) {
      const [kind, strike] = kinds[index % kinds.length] as (typeof kinds)[number];
      await workload.reach((settings.operations * (index + 1)) / (settings.faults + 1));
      await workload.progress();
      const start = now();
      await strike({ set, instances, workload, round: Math.floor(index / kinds.length) });
      await set.whole();
      await workload.progress();
      strikes.push({ kind, start, end: now() });
    }
    await workload.reach(settings.operations);
  } finally {
    await workload.stop();
  }

  const stopped = now();
  const finalReads = await readEveryTree(instances[0]?.endpoint as Endpoint, history);
  history = [...history, ...finalReads];
  const read = now();
  const { trees, illegal, undecided } = await checkHistory(history);
  console.log(
    report(workload.history, strikes, {
      "calls of the final read": finalReads.length,
      trees: `${trees}, ${illegal.length} not linearizable, ${undecided.length} undecided`,
      "time under load": seconds(stopped - began),
      "time for the final read": seconds(read - stopped),
      "time for the checker": seconds(now() - read),
    }),
  );

  expect.soft({ illegal, undecided }).toEqual({ illegal: [], undecided: [] });
  const unexpected = history.filter(({ answer, code }) => !answer && !OPEN_CODES.includes(code));
  expect.soft(unexpected).toEqual([]);
  expect.soft(instances.flatMap(({ errors }) => errors)).toEqual([]);
  // A history of nothing but refusals would be linearizable too.
  const succeeded = workload.history.filter(({ code }) => code === "OK");
  expect.soft(new Set(succeeded.map(({ request }) => shapeOf(request)))).toEqual(SHAPES);

  const check = spawnCli(["check", ...database]);
  sandbox.adopt(check.child);
  expect(await check.exited).toMatchObject({ code: 0, stdout: "Every invariant holds.\n" });
});

test("a write gets past a transaction that a dead server left open", {
  timeout: 5 * MINUTE,
}, async () => {
  const uri = set.uriOf("abandoned");
  const [instance] = await startInstances(["--mongodb-uri", uri], { count: 1 });
  const { grpc } = (instance as Instance).endpoint as Endpoint;
  const { path } = await grpc.createPublisher({ id: "locked", publisher: {} });

  // To MongoDB, a client of the same name that has gone quiet.
  const dead = new MongoClient(uri, { appName: "bookstore" });
  onTestFinished(() => dead.close());
  const session = dead.startSession();
  session.startTransaction();
  const publishers = dead.db().collection("publishers");
  const locked = await publishers.updateMany({}, { $set: { description: "never" } }, { session });
  expect(locked.modifiedCount).toBe(1);

  const update = { path, publisher: { description: "free" } };
  expect(await grpc.updatePublisher(update, { timeoutMs: MINUTE })).toMatchObject(update.publisher);
});

test("a primary without a majority is not ready, and the log says why", {
  timeout: 5 * MINUTE,
}, async () => {
  const [instance] = await startInstances(["--mongodb-uri", set.uriOf("minority")], { count: 1 });
  const readiness = async () => (await fetch(`${instance.endpoint.httpUrl}/readyz`)).status;
  const primary = await set.primary();
  const others = set.members.filter((member) => member !== primary);
  // They still vote, as an arbiter does, and take no writes.
  await failPoint(others, "stopReplProducer", "alwaysOn");
  try {
    await until("the log to say why", () => /cannot get a write to a majority/.test(instance.log));
    expect(await readiness()).toBe(503);
  } finally {
    await failPoint(others, "stopReplProducer", "off");
  }
  await until("readiness", async () => (await readiness()) === 200);
});

test("a direct connection to one of several members is refused", async () => {
  const { host } = await set.primary();
  const start = spawnCli(["serve", "--mongodb-uri", `mongodb://${host}/?directConnection=true`]);
  sandbox.adopt(start.child);
  expect(await start.exited).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/replicaSet=/),
  });
});

test.for([133, 250, 272])("a call outlasts the error %d of a router", async (errorCode) => {
  const [instance] = await startInstances(["--mongodb-uri", set.uriOf("routed")], { count: 1 });
  const { grpc } = instance.endpoint;
  const path = `publishers/p${errorCode}`;
  const primary = [await set.primary()];
  const failing = {
    appName: "bookstore",
    errorCode,
    errorLabels: [],
    namespace: "routed.publishers",
  };
  for (const [command, call] of [
    ["insert", () => grpc.applyPublisher({ path })],
    ["find", () => grpc.getPublisher({ path })],
  ]) {
    const before = await failPoint(
      primary,
      "failCommand",
      { times: 2 },
      { ...failing, failCommands: [command] },
    );
    expect((await call()).path).toBe(path);
    expect(await failPoint(primary, "failCommand", "off")).toBe(before + 2);
  }
});

async function illegalTrees(instances: Instance[], clients: number, calls: number) {
  const workload = new Workload(instances, clients);
  await workload.reach(calls).finally(() => workload.stop());
  return (await checkHistory(workload.history)).illegal;
}

test.for(["no-parent-write", "no-transaction"])(
  "the checker finds an anomaly in a server with %s",
  { timeout: 10 * MINUTE },
  async (mutant) => {
    const script = fileURLToPath(new URL(`mutants/${mutant}.ts`, import.meta.url));
    const flags = ["--mongodb-uri", set.uriOf(mutant), "--max-batch", "1"];
    const instances = await startInstances(flags, { script });
    // One client meets no race, so what many then find is not a mutant that is merely broken.
    expect(await illegalTrees(instances, 1, 150)).toEqual([]);
    const found = await until("an anomaly", async () => {
      const illegal = await illegalTrees(instances, 2 * TEAM_SIZE, 600);
      return illegal.length > 0 ? illegal : undefined;
    });
    console.log(`${mutant}: not linearizable: ${found.join(", ")}`);
  },
);
