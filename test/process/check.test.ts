import { expect, test } from "vitest";
import { spawnCli } from "../support/cli.js";
import { newDatabaseUri } from "../support/databases.js";
import { servedForTest } from "../support/served.js";

const check = (uri: string) => spawnCli(["check", "--mongodb-uri", uri]).exited;

/** Every state that a tree can be in. The server is stopped, so that it repairs nothing. */
async function populated() {
  const server = await servedForTest();
  const uids = {};
  for (const id of ["twice", "jobless", "doomed", "vanished", "uncounted", "purged"]) {
    const path = `publishers/${id}`;
    uids[id] = (await server.grpc("CreatePublisher", { id })).body.uid;
    for (const book of ["a", "b"]) await server.grpc("CreateBook", { parent: path, id: book });
    await server.grpc("DeleteBook", { path: `${path}/books/b` });
  }
  const live = await server.db.collection("publishers").find().toArray();
  for (const id of ["twice", "jobless", "doomed"]) {
    await server.grpc("DeletePublisher", { path: `publishers/${id}`, force: true });
  }
  await server.grpc("PurgePublisher", { path: "publishers/purged", force: true });
  await server.stopServer();
  return { ...server, uids, rowOf: (id) => live.find(({ uid }) => uid === uids[id]) };
}

test("check passes a sound database, then names each kind of damage done to it", async () => {
  const { db, mongodbUri, uids, rowOf } = await populated();
  expect(await check(mongodbUri)).toMatchObject({ code: 0, stdout: "Every invariant holds.\n" });

  const live = db.collection("publishers");
  const deleted = db.collection("deleted_publishers");
  await live.insertMany([rowOf("twice"), rowOf("doomed")]);
  await deleted.deleteOne({ uid: uids.doomed });
  await db.collection("engine.jobs").deleteOne({ _id: uids.jobless });
  await live.deleteOne({ uid: uids.vanished });
  const book = await db.collection("books").findOne({ _id: { $regex: uids.uncounted } });
  await db.collection("books").insertOne({ ...book, _id: `${book._id}-copy`, uid: "copy" });
  const ttl = (await deleted.indexes()).find((index) => "expireAfterSeconds" in index);
  await deleted.dropIndex(ttl.name);

  const { code, stdout } = await check(mongodbUri);
  expect(code).toBe(1);
  for (const finding of [
    `both live and deleted.*${uids.twice}`,
    `deleted publisher has no job.*${uids.jobless}`,
    `live publisher has a job.*${uids.doomed}`,
    `no job erases what was under it.*${uids.vanished}`,
    `more live children.*${uids.uncounted}`,
    "index is missing.*deleted_publishers.*TTL",
  ]) {
    expect.soft(stdout).toMatch(new RegExp(finding));
  }
});

test("check does not pass a database that no server has used", async () => {
  const { code, stderr } = await check(newDatabaseUri());
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: No server has used.*\n$/)]);
});
