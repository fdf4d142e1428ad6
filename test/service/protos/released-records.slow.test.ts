/**
 * Databases as release 0.2 left them, after changes that are refused today. Each line of the
 * fixture has the protos that it served in turn, its record, its rows, and what it last listed.
 */

import { readFileSync } from "node:fs";
import { BSON, MongoClient } from "mongodb";
import { expect, onTestFinished, test } from "vitest";
import { newDatabaseUri } from "../../support/databases.js";
import { plainShelf, refusalsOf, serve } from "./versions.js";

const RECORDS = readFileSync(new URL("released-records.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const recordOf = (words) => RECORDS.find(({ name }) => name.includes(words));
const protoOf = ({ fields, domain = "library.example.com" }) =>
  plainShelf(fields).replace("library.example.com", domain);

async function load({ settings, rows }) {
  const mongodbUri = newDatabaseUri();
  const client = new MongoClient(mongodbUri);
  const db = client.db();
  onTestFinished(() => db.dropDatabase().finally(() => client.close()));
  const rest = { _id: "settings", format_version: 2, page_token_secret: Buffer.alloc(32) };
  await db.collection("engine.settings").insertOne({ ...settings, ...rest });
  await db.collection("shelves").insertMany(BSON.EJSON.deserialize(rows, { relaxed: false }));
  return { mongodbUri, db };
}

test.each(RECORDS)("the last protos start and read the same after $name", async (record) => {
  const database = await load(record);
  const settings = () => database.db.collection("engine.settings").findOne();
  const proto = protoOf(record.history.at(-1));
  await serve(proto, database);
  const adopted = await settings();
  const { call } = await serve(proto, database);
  expect((await call("ListShelves")).results).toEqual(record.shown);
  expect(await settings()).toEqual(adopted);
  // With a digest of our own, neither release would know the other's rollbacks.
  expect(adopted.shapes_served).toEqual(record.settings.shapes_served);
});

test("a rollback is refused where a field has changed its number since", async () => {
  const record = recordOf("the old one used again");
  expect(await refusalsOf(protoOf(record.history[0]), await load(record))).toEqual([
    expect.stringContaining("title is number 5 in the database"),
  ]);
});

test("a rename waits for one start, as the record does not say what is input-only", async () => {
  const record = recordOf("past a password");
  const database = await load(record);
  const last = protoOf(record.history.at(-1));
  const renamed = last.replace("string title = 2;", "string color = 2; reserved 3 to 6;");
  const reused = last.replace("string title = 2;", "$& string color = 3; reserved 4 to 6;");
  const asColor = expect.stringContaining("whose values would show as color");
  expect(await refusalsOf(renamed, database)).toContainEqual(asColor);
  await serve(last, database);
  expect(await refusalsOf(reused, database)).toContainEqual(asColor);
  const { call } = await serve(renamed.replace("string text = 1;", "$& reserved 2;"), database);
  expect((await call("GetShelf", { path: "shelves/s1" })).color).toBe("t1");
});
