/** What an import takes, what it refuses, and what it leaves alone. */

import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { openApi } from "../../../src/protos/open.js";
import { onOneSnapshot } from "../../../src/store/transfer/snapshot.js";
import { exportView } from "../../../src/transfer/export.js";
import { Deployment, ownDeployment } from "../../support/driver/deployment.js";
import { changedUnder, undo } from "../../support/driver/history.js";
import { PUBLISHER, STORE } from "../../support/driver/kinds.js";
import { newId, trashPath } from "../../support/driver/paths.js";
import { outcome, settle } from "../../support/driver/refusal.js";
import { growLine } from "../../support/driver/trash.js";
import { childOf, growTree, readTree, rowsWith } from "../../support/driver/trees.js";
import { bookstore } from "../../support/server.js";
import { eventually } from "../../support/time.js";
import { newEar } from "../listeners/scene.js";
import { contentOf, linesOf, transfersOf } from "./commands.js";

const { exported, imported } = transfersOf();
const ear = newEar();
const deployment = new Deployment();
const server = await deployment.start({}, { listeners: ear.listeners });
const api = server.gRPC;
afterAll(() => deployment.checkAndStop());

const newPath = () => `publishers/${newId()}`;
const lines = (objects, end = "\n") => objects.map((one) => JSON.stringify(one)).join(end);
const utf16 = (text) => Buffer.from(text, "utf16le");

test.for(
  Object.entries({
    "a byte-order mark, CRLF and blank lines": (all) => `\ufeff${lines(all, "\r\n \r\n")}\r\n`,
    "UTF-16": (all) => utf16(`\ufeff${lines(all, "\r\n")}`),
    "UTF-16, big end first": (all) => utf16(`\ufeff${lines(all)}`).swap16(),
    "UTF-16 without a mark": (all) => utf16(lines(all)),
    gzip: (all) => gzipSync(lines(all)),
    "an array": (all) => JSON.stringify(all),
    "an indented array": (all) => JSON.stringify(all, null, "\t"),
    "indented objects": (all) => all.map((one) => JSON.stringify(one, null, 2)).join("\n"),
  }),
)("it takes %s, with children first and camel-case names", async ([, save]) => {
  const path = newPath();
  const [title, createTime] = ['Ωμέγα } \\" 😀\t', "1999-12-31T23:59:59Z"];
  const file = save([{ path: childOf(path), title, createTime }, { path }]);
  expect(await imported(server, file)).toEqual({
    code: 0,
    stdout: "Imported 2 lines.\n",
    stderr: "",
  });
  expect(await api.get(childOf(path))).toMatchObject({
    title,
    create_time: createTime,
    update_time: createTime,
  });
});

const UID = "11111111-1111-4111-8111-111111111111";

test.for(
  [
    ['{"path": "publishers/x", "descripton": ""}', "descripton is not a field"],
    ['{"path": "publishers/x/books/y", "price": "dear"}', "price must be"],
    ['{"path": "stores/x"}', "name is required"],
    ['{"path": "publishers/X"}', "needs an ID"],
    ['{"path": "authors/x"}', 'has "authors" where the API has'],
    ['{"path": "deleted-publishers/x"}', "deletion_id"],
    ['{"path": "deleted-publishers/x.zzzzzzzzzzzzzzzz"}', "from the future"],
    ['{"path": "publishers/absent/books/y"}', "neither in the file nor in the database"],
    [
      '{"path": "publishers/absent/revisions/1", "resource": {}}',
      "its resource is not in the file",
    ],
    ['{"path": "publishers/good"}', "same as on line 1"],
    [`{"path": "publishers/x", "uid": "${UID}"}`, "uid must be unique, and line 1"],
    ['{"path": "publishers/x", "uid": "7"}', "uid must be a UUID"],
    ['{"path": "publishers/x", "etag": "a\\nb"}', "etag must be in quotes"],
    ['{"path": "publishers/x", "create_time": "yesterday"}', "create_time must be a time"],
    ['{"path": "publishers/x", "__proto__": {}}', "__proto__ is not a field"],
    [`{"path": "publishers/x", "description": "${"x".repeat(2 ** 20)}"}`, "1 MiB"],
    ['{"description": "x"}', "path is required"],
    ["7", "must be an object"],
    ['{"path": "publishers/x", "desc', "cut short"],
    ['{"@export": {"format": 1, "api": "bookstore.example.com"}}', "no @end line"],
    ['{"@export": {"format": 2}}\n{"@end": {}}', "newer release"],
    ['{"path": "publishers/x", "description": "caf\xe9"}\n', "not UTF-8"],
  ].map(([line, why]) => ({ line, why })),
)("a line is named for $why, and nothing is written", async ({ line, why }) => {
  const file = Buffer.from(`{"path": "publishers/good", "uid": "${UID}"}\n\n${line}`, "latin1");
  const { code, stderr } = await imported(server, file);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^line 3: .*\nerror: .*nothing was written/),
  ]);
  expect(stderr).toContain(why);
  expect(await outcome(api.get("publishers/good"))).toBe("NOT_FOUND");
});

test("a file that was cut short is noticed, wherever the cut is", async () => {
  const path = newPath();
  await growTree(api, path);
  const { stdout } = await exported(server, { under: path });
  const files = [
    Buffer.from(stdout.trim()),
    gzipSync(stdout),
    Buffer.from(JSON.stringify(linesOf({ stdout }))),
  ];
  const atLineEnd = Buffer.from(stdout.slice(0, stdout.indexOf("\n", 300) + 1));
  const cuts = files.flatMap((file) =>
    [0.1, 0.5, 0.9999].map((share) => file.subarray(0, file.length * share)),
  );
  for (const cut of [atLineEnd, ...cuts]) {
    expect(await imported(server, cut)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/cut short/),
    });
  }
  await expect(imported(server, "")).rejects.toThrow("empty");
});

test("a dry run writes nothing; the real one is in the history, is heard and can be undone", async () => {
  const path = newPath();
  const file = [
    { path },
    { path: childOf(path), state: "ARCHIVED" },
    { path: `${path}/deleted-books/old.0000000000000000` },
  ];
  expect((await imported(server, file, true)).stdout).toMatch(/^Would import 3 lines/);
  expect(await outcome(api.get(path))).toBe("NOT_FOUND");
  await imported(server, file);
  expect((await api.get(childOf(path))).state).toBe("ARCHIVED");
  const old = childOf(path, "old");
  await ear.hears(
    [`CREATE ${path}`, `CREATE ${childOf(path)}`, `CREATE ${old}`, `DELETE ${old}`],
    path,
  );
  expect((await undo(api, `actor == "import" && ${changedUnder(path)}`)).counts).toEqual([4, 0, 0]);
  expect(await outcome(api.get(path))).toBe("DELETED");
});

test("it never overwrites, nor puts a child under a namesake", async () => {
  const path = newPath();
  await growLine(api, path);
  const whole = await exported(server, { under: path });
  const part = await exported(server, { under: `${path}/books` });
  await api.purge(path, { force: true });
  const namesake = await api.create(path);

  expect(await imported(server, whole.stdout)).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(
      new RegExp(`^line 2: ${path} is another resource now.*\n.*\n.*and 2 under them`),
    ),
  });
  expect(await imported(server, part.stdout)).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/another parent with that ID/),
  });
  const byHand = [{ path, description: "other" }, { path: childOf(path) }];
  expect(await imported(server, byHand)).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/differs in description/),
  });
  expect(await readTree(api, path)).toMatchObject({ resource: namesake, children: [] });
});

test("a resource that has changed is reported, and gets back what it has lost", async () => {
  const path = newPath();
  const [, book, edition] = await growLine(api, path);
  const before = await api.get(edition);
  const { stdout } = await exported(server, { under: path });
  await api.update(book, { title: "newer" });
  await api.purge(edition);
  await eventually(async () =>
    expect(await server.db.collection("engine.jobs").findOne({ _id: before.uid })).toBeNull(),
  );
  expect(await imported(server, stdout)).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/differs in title.\nImported 1 line/),
  });
  expect([(await api.get(book)).title, await api.get(edition)]).toEqual(["newer", before]);
});

test("what has moved or gone to the trash is not made twice", async () => {
  const [store, other] = [await api.add(STORE), await api.add(STORE)];
  const [moved, deleted] = await api.addMany(childOf(store.path), 2);
  const { stdout } = await exported(server, { under: store.path });
  await api.on("Move", moved.path, { target_store: other.path });
  await api.delete(deleted.path);
  const result = await imported(server, stdout);
  expect([result.code, result.stdout.match(/uid that is elsewhere/g).length]).toEqual([2, 2]);
  expect(await api.listAll(`${store.path}/items`)).toEqual([]);
});

test("an expired deletion is exported, changes nothing, and gets time to be restored", async (context) => {
  const source = await ownDeployment(context).start();
  await growLine(source.gRPC, "publishers/lapsed");
  await source.gRPC.delete("publishers/lapsed", { force: true });
  await source.stopServer();
  // The index goes, as its monitor is off on a restored backup.
  const trash = source.db.collection("deleted_publishers");
  await trash.dropIndex("expire_time_1");
  await trash.updateMany({}, { $set: { expire_time: new Date(0) } });
  const rows = await rowsWith(source.db, "");
  const { stdout } = await exported(source, { under: "publishers/lapsed" });
  expect((await rowsWith(source.db, "")).sort()).toEqual(rows.sort());

  expect((await imported(server, stdout)).code).toBe(0);
  await api.undelete("deleted-publishers/lapsed");
  expect(await outcome(api.get(childOf(childOf("publishers/lapsed"))))).toBe("OK");
});

test("an export is of the moment at which it began", async () => {
  const path = newPath();
  await growLine(api, path);
  const before = await exported(server, { under: path });
  const opened = (await openApi(bookstore)).api;
  let stdout = "";
  async function write(text) {
    stdout += text;
    await settle(api.purge(childOf(path), { force: true }));
  }
  await onOneSnapshot(server.mongodbUri, opened, (view) =>
    exportView(opened, view, { under: path, write, onProgress() {} }),
  );
  expect(contentOf({ stdout })).toEqual(contentOf(before));
  expect(contentOf(before)[0]).toEqual(await (await fetch(`${server.httpUrl}/${path}`)).json());
  await expect(exported(server, { under: childOf(path) })).rejects.toThrow("There is nothing at");
});

test("a uid is not taken from a resource of another type", async () => {
  const { uid } = await api.add(PUBLISHER);
  const { code, stdout } = await imported(server, [{ path: "stores/twin", name: "Twin", uid }]);
  expect([code, stdout]).toEqual([2, expect.stringContaining("uid that is elsewhere")]);
});

test("a former namesake is heard with its tree, and its undo spares what is live", async () => {
  const live = await api.add(PUBLISHER);
  const former = trashPath(live.path, "0".repeat(16));
  await imported(server, [{ path: former }, { path: `${former}/books/child` }]);
  const book = childOf(live.path);
  await ear.hears(
    [`CREATE ${live.path}`, `CREATE ${live.path}`, `DELETE ${live.path}`, `CREATE ${book}`],
    live.path,
  );
  const filter = `actor == "import" && ${changedUnder(live.path)}`;
  expect((await undo(api, filter, { on_conflict: "OVERWRITE" })).counts).toEqual([2, 0, 0]);
  expect(await api.get(live.path)).toEqual(live);
});

test("an update whose values were erased stays lost once its resource is back", async () => {
  const { path } = await api.add(PUBLISHER);
  await api.update(path, { description: "wrong" });
  const { stdout } = await exported(server, { under: path });
  await api.purge(path);
  await eventually(async () => expect((await imported(server, stdout)).code).toBe(0));
  expect((await undo(api, `${changedUnder(path)} && kind == "UPDATE"`)).counts).toEqual([0, 0, 1]);
});
