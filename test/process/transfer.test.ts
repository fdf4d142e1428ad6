/** `export` and `import` as processes, on a mongod of their own. */

import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { MongoClient } from "mongodb";
import { expect, onTestFinished, test, vi } from "vitest";
import { startEmbedded } from "../../src/embedded/index.js";
import { spawnCli } from "../support/cli.js";
import { folderForTest, writeFiles } from "../support/folders.js";
import { MONGOD } from "../support/mongod.js";
import { eventually, PATIENTLY } from "../support/time.js";

async function startMongod(parameters = {}) {
  const dataDir = folderForTest();
  const { uri, stop } = await startEmbedded({ ...MONGOD, dataDir, parameters });
  onTestFinished(stop);
  const mongo = new MongoClient(uri);
  onTestFinished(() => mongo.close());
  return {
    uri,
    db: mongo.db("bookstore"),
    command: (...words) => spawnCli([...words, "--mongodb-uri", uri]),
  };
}

const COUNT = 6000;

test("an import that was killed is run again; an export that outlasts its moment says so", async () => {
  const { db, command } = await startMongod({ minSnapshotHistoryWindowInSeconds: 1 });
  const lines = Array.from(
    { length: COUNT },
    (_, n) => `{"path": "publishers/p${n >> 1}${n % 2 ? "/books/b" : ""}"}`,
  );
  const file = join(
    writeFiles(folderForTest(), { "lines.jsonl": lines.join("\n") }),
    "lines.jsonl",
  );
  const first = command("import", file);
  await vi.waitFor(async () => expect(await db.collection("books").findOne()).not.toBeNull(), {
    ...PATIENTLY,
    interval: 5,
  });
  first.child.kill("SIGKILL");
  await first.exited;
  const { code, stdout } = await command("import", file).exited;
  const [imported, same] = stdout.replaceAll(",", "").match(/\d+/g).map(Number);
  expect([code, imported + same, imported > 0, same > 0]).toEqual([0, COUNT, true, true]);
  expect(await db.collection("engine.changes").countDocuments()).toBe(COUNT);
  expect((await command("check").exited).code).toBe(0);

  const slow = command("export");
  await once(slow.child.stdout, "data");
  slow.child.stdout.pause();
  const { operationTime: atClusterTime } = await db.command({ ping: 1 });
  await eventually(async () => {
    await db.collection("other").insertOne({}, { writeConcern: { w: "majority" } });
    const then = db.command({ find: "books", readConcern: { level: "snapshot", atClusterTime } });
    await expect(then).rejects.toMatchObject({ codeName: "SnapshotTooOld" });
  });
  slow.child.stdout.resume();
  const ended = await slow.exited;
  expect([ended.code, ended.stderr]).toEqual([
    1,
    expect.stringMatching(/no longer has the moment.*--under/),
  ]);
  expect(ended.stdout).not.toContain("@end");
});

test("an export makes no database in a mistyped folder", async () => {
  const folder = join(folderForTest(), "mistyped");
  const { code, stderr } = await spawnCli(["export", "--data-dir", folder]).exited;
  expect([code, stderr, existsSync(folder)]).toEqual([
    1,
    expect.stringContaining("no database at"),
    false,
  ]);
});
