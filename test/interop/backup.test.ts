/** Runs docs/recover/backup.md, from one replica set of its own to another. */

import { readFileSync, writeFileSync } from "node:fs";
import { MongoClient } from "mongodb";
import { beforeAll, expect, inject, onTestFinished, test } from "vitest";
import { startEmbedded } from "../../src/embedded/index.js";
import { codeBlocks } from "../support/docs.js";
import { sweep } from "../support/driver/trash.js";
import { growTree, readTree } from "../support/driver/trees.js";
import { Driver } from "../support/driver.js";
import { folderForTest } from "../support/folders.js";
import { MONGOD } from "../support/mongod.js";
import { startTestServer } from "../support/server.js";
import { DAY, eventually, MINUTE } from "../support/time.js";
import { BUILD_TIMEOUT_MS, goWorkspace } from "./go-tools.js";

const PAGE = "docs/recover/backup.md";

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

test("a backup gives back a purged publisher, and one that has expired there", async () => {
  const [dump, restore, bringBack, check, ...others] = codeBlocks(PAGE, "sh");
  expect(others).toEqual([]);
  // Without a URI, the tools would go to whatever listens on MongoDB's usual port.
  expect(dump).toContain('--uri "$LIVE_URI"');
  expect(restore).toContain('--uri "$COPY_URI"');
  const [live, copy] = await Promise.all([startMongod(), startMongod()]);
  const uris = { LIVE_URI: live.uri, COPY_URI: copy.uri };

  const past = await serve(live.uri);
  past.advanceClock(-40 * DAY);
  await growTree(past.api, "publishers/lapsed");
  await past.api.delete("publishers/lapsed", { force: true });
  const expire_time = new Date(Date.now() - DAY).toISOString();
  await sweep(past.api, "Extend", "true", { expire_time });
  past.advanceClock(38 * DAY);
  await growTree(past.api, "publishers/acme");
  await past.api.update("publishers/acme", { description: "second" });
  const tree = await readTree(past.api, "publishers/acme");
  await whileBusy(past.api, () => go.shell(dump, uris));
  await past.stop();

  const { api } = await serve(live.uri);
  await api.purge("publishers/acme", { force: true });
  await eventually(async () => expect(await live.db.collection("books").countDocuments()).toBe(0));
  await eventually(async () =>
    expect(
      await live.db
        .collection("engine.jobs")
        .countDocuments({ due_time: { $lt: new Date(Date.now() + MINUTE) } }),
    ).toBe(0),
  );

  await go.shell(restore, uris);
  await go.shell(bringBack, uris);
  expect(await readTree(api, "publishers/acme")).toEqual(tree);
  await go.shell(bringBack.replaceAll("acme", "lapsed"), uris);
  await api.undelete("deleted-publishers/lapsed");
  await api.undelete("publishers/lapsed/deleted-books/binned");
  expect(await api.listAll("publishers/lapsed/books/-/editions")).toHaveLength(2);
  await go.shell(check, uris);
});
