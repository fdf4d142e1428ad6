/** What Atlas Free and Flex forbid. The mongod of all tests has their limit of 50 stages. */

import { MongoClient } from "mongodb";
import { expect, onTestFinished, test } from "vitest";
import { budgetOf } from "../../../src/store/connection/budget.js";
import { askForPlainPage } from "../../../src/store/lists/plain-pages.js";
import { upgradeFormat } from "../../../src/store/schema/format.js";
import { Store } from "../../../src/store/store.js";
import { api, TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile } from "../../support/served.js";

const server = await servedForFile();
const ids = Array.from({ length: 100 }, (_, n) => `p${100 + n}`);
await Promise.all(ids.map((id) => server.grpc("CreatePublisher", { id })));
const firstPaths = (size) => ids.slice(0, size).map((id) => `publishers/${id}`);

test("the tests' MongoDB refuses a pipeline of 51 stages", async () => {
  const long = server.db.collection("publishers").aggregate(Array(51).fill({ $skip: 1 }));
  await expect(long.toArray()).rejects.toThrow("50 stages");
});

test.each(TRANSPORTS)("%s: 70 different Lists at once are all served", async (transport) => {
  const sizes = Array.from({ length: 70 }, (_, n) => n + 1);
  const answers = await Promise.all(
    sizes.map((max_page_size) => server[transport]("ListPublishers", { max_page_size })),
  );
  expect(answers.map(({ body }) => body.results?.map(({ path }) => path))).toEqual(
    sizes.map(firstPaths),
  );
});

test("the largest batch of different pages is served by one aggregation", async () => {
  const batches = [];
  const store = await Store.open({
    uri: server.mongodbUri,
    defaultDatabase: "unused",
    resources: api.resources,
    retentionMs: 60_000,
    historyMs: 60_000,
    apiName: api.name,
    revisionsKept: 1,
    maxBatch: 1000,
    observer: { batch: (_, size) => batches.push(size), retry() {} },
    warn() {},
  });
  onTestFinished(() => store.close());
  const { live } = api.resources.find(({ singular }) => singular === "publisher");
  function read(paging) {
    const run = async (view) => askForPlainPage(view, live, undefined, paging);
    return store.readTogether(budgetOf(60_000), { needs: [], run });
  }
  const all = await read({ size: 100 });
  const pages = Array.from({ length: 1000 }, (_, n) => [n % 100, 1 + Math.floor(n / 100)]);
  const found = await Promise.all(
    pages.map(([last, size]) => read({ after: all.positionOf(last), size })),
  );
  expect(batches).toEqual([1, 1000]);
  expect(found.map(({ rows }) => rows.map(({ path }) => path))).toEqual(
    pages.map(([last, size]) => firstPaths(last + 1 + size).slice(last + 1)),
  );
});

test("where $currentOp is barred, upgrade changes nothing and points to --force", async () => {
  const settings = server.db.collection("engine.settings");
  await settings.updateOne({}, { $set: { format_version: 1 } });
  const mongo = new MongoClient(server.mongodbUri);
  const failCommand = (mode, data = {}) =>
    mongo.db("admin").command({ configureFailPoint: "failCommand", mode, data });
  onTestFinished(() => failCommand("off").finally(() => mongo.close()));
  const ATLAS_ERROR = 8000;
  await failCommand("alwaysOn", {
    failCommands: ["aggregate"],
    appName: "barred",
    errorCode: ATLAS_ERROR,
  });
  await expect(upgradeFormat(server.mongodbUri, "barred", false)).rejects.toThrow(
    /^Cannot see whether an older release .* pass --force\.$/,
  );
  expect(await upgradeFormat(server.mongodbUri, "barred", true)).toEqual({ from: 1, to: 3 });
});
