/** What a URI may say, and what a database may answer in passing. */

import { expect, onTestFinished, test } from "vitest";
import { budgetOf } from "../../src/store/connection/budget.js";
import { Database } from "../../src/store/connection/database.js";
import { readUri } from "../../src/store/connection/uri.js";
import { RowCache } from "../../src/store/rows/row-cache.js";
import { behindRouters } from "../support/routers.js";
import { servedForFile, servedForTest } from "../support/served.js";

const server = await servedForFile();

test.each([
  ["mongodb://host?replicaSet=rs0&appName=team/shop", "bookstore"],
  ["mongodb://host/?tlsCAFile=/etc/ca.pem", "bookstore"],
  ["mongodb://user:a%2Fb@one,two/shop?appName=a/b", "shop"],
  ["mongodb+srv://cluster.example.com/my%2Dshop", "my-shop"],
])("%s uses the database %s", (uri, name) => {
  expect(readUri(uri, "bookstore").databaseName).toBe(name);
});

test("a timing in the URI wins, however it is spelt, and only a real one", () => {
  const { options } = readUri("mongodb://h/?CONNECTTIMEOUTMS=9&appName=heartbeatFrequencyMS=", "a");
  expect(options).toMatchObject({ heartbeatFrequencyMS: 1000 });
  expect(options).not.toHaveProperty("connectTimeoutMS");
});

const MEDDLING = [
  "readConcernLevel=majority&readPreference=secondary&readPreferenceTags=dc:far",
  "maxStalenessSeconds=90&w=0&JOURNAL=false&wtimeoutMS=1&timeoutMS=1&socketTimeoutMS=1",
  "maxPoolSize=1&waitQueueTimeoutMS=1&raw=true&promoteLongs=false&promoteValues=false",
].join("&");

test("no option of a URI breaks a call", async () => {
  const { rest } = await servedForTest({ mongodbUri: `${server.mongodbUri}&${MEDDLING}` });
  const parent = "publishers/uri";
  for (const [name, request] of [
    ["CreatePublisher", { id: "uri" }],
    ["CreateBook", { parent, id: "b" }],
    ["ListBooks", { parent, filter: "edition == 0" }],
    ["DeleteBook", { path: `${parent}/books/b` }],
    ["ListDeletedBooks", { parent: "publishers/-" }],
    ["UndeleteDeletedBook", { path: `${parent}/deleted-books/b` }],
  ]) {
    expect((await rest(name, request)).code, name).toBe("OK");
  }
});

async function connected(uri) {
  const database = await Database.connect(uri, "unused");
  onTestFinished(() => database.close());
  return database;
}

test("no option of a URI weakens a write", async () => {
  const { client } = await connected(`${server.mongodbUri}&${MEDDLING}`);
  expect(client.writeConcern).toEqual({ w: "majority", j: true, journal: true });
  expect(client.readPreference.mode).toBe("primary");
});

test("behind several routers, the rest of a long answer comes from its own", async () => {
  const rows = Array.from({ length: 17 }, (_, n) => ({ _id: `${n}`, text: "x".repeat(1e6) }));
  await server.db.collection("long").insertMany(rows);
  const { uri, getMores } = await behindRouters(server.mongodbUri);
  const database = await connected(uri);
  const budget = budgetOf(50_000);
  const read = (session) => new RowCache(database, session, budget).find("long", {});
  for (let round = 0; round < 6; round++) {
    expect((await database.snapshot(budget, read)).length).toBe(17);
  }
  expect(getMores).toEqual(Array(6).fill(true));
});
