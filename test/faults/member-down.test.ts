/** Starting a server on a replica set that is not whole. */

import { MongoClient } from "mongodb";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { spawnCli } from "../support/cli.js";
import { Instance } from "./cluster/instance.js";
import { failPoint } from "./cluster/member.js";
import { type ReplicaSet, startReplicaSet } from "./cluster/replica-set.js";
import { Sandbox } from "./cluster/sandbox.js";
import { until } from "./until.js";

let sandbox: Sandbox;
let set: ReplicaSet;
let mongo: MongoClient;

const table = (name: string) => mongo.db().collection(name);
const indexNames = async (name: string) =>
  (await table(name).indexes()).map((index) => index.name).sort();

function newInstance() {
  const instance = new Instance(sandbox, set.uriOf("served"));
  onTestFinished(() => instance.kill());
  return instance;
}

beforeAll(async () => {
  sandbox = new Sandbox();
  // So long that the primary stays, whoever follows it.
  set = await startReplicaSet(sandbox, 120_000);
  mongo = new MongoClient(set.uriOf("served"), { writeConcern: { w: "majority" } });
  const first = new Instance(sandbox, set.uriOf("served"));
  await first.start();
  await first.endpoint.grpc.createPublisher({ id: "p", publisher: {} });
  await first.endpoint.grpc.createBook({ parent: "publishers/p", id: "b", book: { price: 1 } });
  await first.kill();
});

afterAll(async () => {
  await mongo?.close();
  await sandbox.close();
  await set?.close();
});

/** Returns the member's return. */
async function killASecondary() {
  const [member] = (await set.roles()).others;
  await member.kill();
  async function revive() {
    member.revive();
    await set.whole();
  }
  onTestFinished(revive);
  return revive;
}

test("with one member down, new indexes are built on small and large tables", async () => {
  await table("items").insertMany(Array.from({ length: 10_001 }, (_, n) => ({ _id: `${n}` })));
  const wanted = { books: await indexNames("books"), items: await indexNames("items") };
  // As after a change of the protos, the tables have rows and lack indexes.
  for (const name of Object.keys(wanted)) await table(name).dropIndexes();
  await killASecondary();

  const instance = newInstance();
  await instance.start();
  for (const [name, indexes] of Object.entries(wanted)) {
    await until(`the indexes of ${name}`, async () => `${await indexNames(name)}` === `${indexes}`);
  }
  const listed = await instance.endpoint.grpc.listBooks({
    parent: "publishers/p",
    orderBy: "price",
  });
  expect(listed.results).toMatchObject([{ price: 1 }]);
  expect(instance.errors).toEqual([]);
});

test("a build that already waits for the member does not hold up the start", async () => {
  await table("books").dropIndex("price_1__id_1");
  const revive = await killASecondary();
  // As release 0.2 asks for it.
  const building = table("books").createIndex({ price: 1, _id: 1 });
  const waiting = { currentOp: 1, "command.createIndexes": "books", desc: /^IndexBuilds/ };
  await until("a build", async () => (await mongo.db("admin").command(waiting)).inprog.length);

  const instance = newInstance();
  await instance.start();
  await until("a warning", () => instance.log.includes("The indexes of books are held up"));
  await instance.endpoint.grpc.createBook({ parent: "publishers/p", id: "later", book: {} });
  await revive();
  await building;
  expect(instance.errors).toEqual([]);
});

test("without a majority a start says why it waits, and an upgrade refuses", async () => {
  await table("engine.settings").updateOne({}, { $set: { format_version: 1 } });
  const { others } = await set.roles();
  await failPoint(others, "stopReplProducer", "alwaysOn");
  // Secondaries that are already waiting for an entry still take it.
  await until("the secondaries to fall behind", () =>
    table("filler")
      .insertOne({}, { writeConcern: { w: "majority", wtimeoutMS: 1000 } })
      .then(
        () => false,
        () => true,
      ),
  );

  const instance = newInstance();
  const starting = instance.start();
  const upgrade = spawnCli(["upgrade", "--force", "--mongodb-uri", set.uriOf("served")]);
  sandbox.adopt(upgrade.child);
  await until("a warning", () => /start is waiting .* majority/.test(instance.log));
  expect(await upgrade.exited).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("cannot get a write to a majority"),
  });
  await failPoint(others, "stopReplProducer", "off");
  await starting;
  expect(await table("engine.settings").findOne()).toMatchObject({ format_version: 1 });
});
