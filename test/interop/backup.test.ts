/** Runs docs/backup.md, from one replica set of its own to another. */

import { readFileSync, writeFileSync } from "node:fs";
import { type Db, MongoClient } from "mongodb";
import { beforeAll, expect, inject, onTestFinished, test } from "vitest";
import { startEmbedded } from "../../src/embedded/index.js";
import { codeBlocks } from "../support/docs.js";
import { deleteLeavesUp, originalPaths } from "../support/driver/trash.js";
import { growTree } from "../support/driver/trees.js";
import { Driver } from "../support/driver.js";
import { folderForTest } from "../support/folders.js";
import { MONGOD } from "../support/mongod.js";
import { startTestServer } from "../support/server.js";
import { DAY, eventually } from "../support/time.js";
import { BUILD_TIMEOUT_MS, goWorkspace } from "./go-tools.js";

const PAGE = "docs/backup.md";

const go = await goWorkspace("mongo-tools");
beforeAll(async () => {
  for (const name of ["mongodump", "mongorestore"]) {
    await go.buildAs(name, `github.com/mongodb/mongo-tools/${name}/main`);
  }
  const command = `#!/bin/sh\nexec "${process.execPath}" "${inject("cli")}" "$@"\n`;
  writeFileSync(go.program("bookstore"), command, { mode: 0o755 });
}, BUILD_TIMEOUT_MS);

/** Without the page's parameter, it would remove what has expired within a second. */
async function startMongod() {
  const [, name, value] = /--setParameter (\w+)=(\w+)/.exec(readFileSync(PAGE, "utf8"));
  const parameters = { ttlMonitorSleepSecs: 1, [name]: value };
  const { uri, stop } = await startEmbedded({ ...MONGOD, dataDir: folderForTest(), parameters });
  onTestFinished(stop);
  const client = new MongoClient(uri);
  onTestFinished(() => client.close());
  return { uri, db: client.db("bookstore") };
}

async function serve(mongodbUri: string) {
  const server = await startTestServer({ mongodbUri });
  const api = new Driver(server);
  onTestFinished(async () => {
    api.close();
    await server.stop();
  });
  return { ...server, api };
}

/**
 * `mongosh` is the Node driver with each call awaited for the script. This script uses the result
 * of no write, so its writes can as well be made in order once it has ended.
 */
async function runAsMongosh(script: string, db: Db) {
  const names = (await db.collections()).map(({ collectionName }) => collectionName);
  const writes: [name: string, filter: object, update: object][] = [];
  const shell = {
    getCollectionNames: () => names,
    getCollection: (name: string) => ({
      updateMany: (filter: object, update: object) => void writes.push([name, filter, update]),
    }),
  };
  new Function("db", script)(shell);
  for (const [name, filter, update] of writes) await db.collection(name).updateMany(filter, update);
}

/** Moves resources to the trash and back, so that the tables differ from one moment to the next. */
async function whileBusy(api: Driver, work: () => Promise<unknown>) {
  await api.create("publishers/busy");
  let isBusy = true;
  async function churn() {
    while (isBusy) {
      await api.delete("publishers/busy");
      await api.undelete("deleted-publishers/busy");
    }
  }
  const working = work().finally(() => {
    isBusy = false;
  });
  await Promise.all([working, churn()]);
}

test("a backup gives back an expired publisher with all that was under it", async () => {
  const [dump, restore, undelete, check, ...others] = codeBlocks(PAGE, "sh");
  expect(others).toEqual([]);
  // Without a URI, the tools would go to whatever listens on MongoDB's usual port.
  expect(dump).toContain('--uri "$SOURCE_URI"');
  expect(restore).toContain('--uri "$TARGET_URI"');
  const [source, target] = await Promise.all([startMongod(), startMongod()]);
  const uris = { SOURCE_URI: source.uri, TARGET_URI: target.uri };

  const before = await serve(source.uri);
  before.advanceClock(-40 * DAY);
  await growTree(before.api, "publishers/acme");
  const book = "publishers/acme/books/child";
  await deleteLeavesUp(before.api, book);
  await before.api.create("publishers/acme/books/kept");
  await before.api.delete("publishers/acme", { force: true });
  await growTree(before.api, "publishers/other");
  const unrelated = await originalPaths(before.api, 'original_path.contains("/other/")');
  await whileBusy(before.api, () => go.shell(dump, uris));
  await before.stop();

  await go.shell(restore, uris);
  await runAsMongosh(codeBlocks(PAGE, "js").join(""), target.db);
  await target.db.admin().command({ setParameter: 1, ttlMonitorEnabled: true });
  const { api, httpUrl } = await serve(target.uri);
  // By the end of two more passes, the TTL index has removed whatever it is going to.
  const passes = async () => (await target.db.admin().serverStatus()).metrics.ttl.passes;
  const passesAtStart = await passes();
  await eventually(async () => expect(await passes()).toBeGreaterThan(passesAtStart + 1));
  await go.shell(undelete, { BOOKSTORE_SERVER: httpUrl });

  const idsIn = async (collection: string) =>
    (await api.listAll(collection)).map(({ path }) => path.split("/").at(-1));
  expect(await idsIn("publishers/acme/books")).toEqual(["binned", "child", "kept"]);
  for (const id of ["binned", "child"]) {
    expect(await idsIn(`publishers/acme/books/${id}/editions`)).toEqual(["binned", "child"]);
  }
  expect(await originalPaths(api, 'original_path != "publishers/busy"')).toEqual(unrelated);
  expect(await api.inspect("publishers/busy")).not.toMatchObject({ state: "ABSENT" });
  await go.shell(check, uris);
});
