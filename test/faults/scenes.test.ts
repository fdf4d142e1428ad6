/** Single faults with no load, each with the one outcome that it must have. */

import { MongoClient } from "mongodb";
import { expect, onTestFinished, test } from "vitest";
import { spawnCli } from "../support/cli.js";
import { outcomeOf } from "./clients/transports.js";
import { useReplicaSet } from "./cluster/cluster.js";
import { failPoint } from "./cluster/member.js";
import { cutAtCommit } from "./strikes/partitions.js";
import { until } from "./until.js";

const startCluster = useReplicaSet();

test("a write gets past a transaction that a dead server left open", async () => {
  const { set, database, instances } = await startCluster();
  const { grpc } = instances[0].endpoint;
  const { path } = await grpc.createPublisher({ id: "locked", publisher: {} });

  // To MongoDB, a client of the same name that has gone quiet.
  const dead = new MongoClient(set.uriOf(database), { appName: "bookstore" });
  onTestFinished(() => dead.close());
  const session = dead.startSession();
  session.startTransaction();
  const publishers = dead.db().collection("publishers");
  const locked = await publishers.updateMany({}, { $set: { description: "never" } }, { session });
  expect(locked.modifiedCount).toBe(1);

  const update = { path, publisher: { description: "free" } };
  expect(await grpc.updatePublisher(update, { timeoutMs: 60_000 })).toMatchObject(update.publisher);
});

test("a write behind a commit in doubt is refused, and the commit is seen through", async () => {
  const cluster = await startCluster();
  const { grpc } = cluster.instances[0].endpoint;
  const create = (id) => grpc.createPublisher({ id, publisher: {} }, { timeoutMs: 120_000 });
  const cutting = cutAtCommit({ ...cluster, round: 0 }, "reply");
  const inDoubt = create("first");
  const heal = await cutting;
  const refusal = await create("second").catch(outcomeOf).finally(heal);
  expect(refusal).toMatchObject({ code: "UNAVAILABLE" });
  expect(await inDoubt).toMatchObject({ path: "publishers/first" });
});

test("a primary without a majority is not ready, and the log says why", async () => {
  const { set, instances } = await startCluster();
  const [instance] = instances;
  const readiness = async () => (await fetch(`${instance.endpoint.httpUrl}/readyz`)).status;
  const { others } = await set.roles();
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
  const { set, sandbox } = await startCluster();
  const { host } = await set.primary();
  const start = spawnCli(["serve", "--mongodb-uri", `mongodb://${host}/?directConnection=true`]);
  sandbox.adopt(start.child);
  expect(await start.exited).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/replicaSet=/),
  });
});

test.for([133, 250, 272])("a call outlasts the error %d of a router", async (errorCode) => {
  const { set, database, instances } = await startCluster();
  const { grpc } = instances[0].endpoint;
  const path = `publishers/p${errorCode}`;
  const primary = [await set.primary()];
  const namespace = `${database}.publishers`;
  const failing = { appName: "bookstore", errorCode, errorLabels: [], namespace };
  for (const [command, call] of [
    ["insert", () => grpc.applyPublisher({ path })],
    ["find", () => grpc.getPublisher({ path })],
  ]) {
    const data = { ...failing, failCommands: [command] };
    const before = await failPoint(primary, "failCommand", { times: 2 }, data);
    expect((await call()).path).toBe(path);
    expect(await failPoint(primary, "failCommand", "off")).toBe(before + 2);
  }
});
