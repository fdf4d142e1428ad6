/** Which changes to a proto a database with rows accepts, and what it says of the others. */

import { expect, onTestFinished, test } from "vitest";
import { checkDatabase } from "../../../src/store/schema/check.js";
import { Driver } from "../../support/driver.js";
import { openProto, reasonsOf, resource, shelf } from "../../support/protos.js";
import { startTestServer } from "../../support/server.js";

const FIELDS = `
  option (undelete.v1.revisions) = true;
  enum Mood { NONE = 0; CALM = 1; WILD = 2; }
  message Part { string text = 1; repeated Part parts = 2; int32 size = 3; }
  string theme = 1;
  string note = 2;
  int32 count = 3;
  Mood mood = 4;
  map<string, Part> parts = 5;
  string unused = 6;
  string left = 7; string right = 8;`;
const BOOK = resource("Book", "shelves/{shelf_id}/books/{book_id}");
const FIRST = shelf(FIELDS) + BOOK;
const first = (await openProto(FIRST)).source;

const edited = (...pairs) => pairs.reduce((text, [from, to]) => text.replace(from, to), FIRST);

async function serve(definition, mongodbUri) {
  const server = await startTestServer({ mongodbUri }, definition);
  const driver = new Driver(server, "gRPC", definition);
  onTestFinished(() => server.stop().finally(driver.close));
  return { ...server, call: driver.call };
}

const serveProto = async (proto, { mongodbUri }) =>
  serve((await openProto(proto)).source, mongodbUri);

/** Its only shelf is in the trash, and has its `note` only in a revision. */
async function filled() {
  const server = await serve(first);
  const parts = { a: { parts: [{ size: 1 }] } };
  const shelf = {
    theme: "Poetry",
    note: "old",
    count: 7,
    mood: "WILD",
    parts,
    left: "l",
    right: "r",
  };
  const { path } = await server.call("CreateShelf", { id: "a", shelf });
  await server.call("UpdateShelf", { path, shelf: {}, update_mask: ["note"] });
  await server.call("CreateBook", { parent: path, book: {} });
  await server.call("DeleteShelf", { path, force: true });
  return server;
}

const restore = async ({ call }) =>
  (await call("UndeleteDeletedShelf", { path: "deleted-shelves/a" })).shelf;
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test("changes that would misread or strand rows stop the start and the check", async () => {
  const server = await filled();
  const settings = await server.db.collection("engine.settings").findOne();
  const proto = edited(
    ["string theme", "int32 theme"],
    ["string note = 2;", ""],
    ["WILD = 2;", ""],
    ["int32 size", "repeated int32 size"],
    ["string left = 7; string right = 8;", "oneof side { string left = 8; string right = 7; }"],
    [BOOK, ""],
  );
  const { api, source } = await openProto(proto);
  const reasons = await reasonsOf(serve(source, server.mongodbUri));
  expect(reasons).toEqual(
    matching(
      /Shelf\.theme \(.*library\.proto:10\).* as string, which int32 would misread.*`reserved 1;`/,
      /Shelf .* holds `note = 2`, which would be stranded; .*`reserved 2;`/,
      /Shelf\.left .* left was number 7 and right was 8/,
      /Shelf\.right .* right was number 8 and left was 7/,
      /Shelf .* more than one of right, left, which the oneof side cannot/,
      /Mood .* holds `WILD = 2`/,
      /Part\.size .* as int32, which repeated int32 would misread/,
      /the protos lack book, whose rows would be stranded; .* books, deleted_books/,
    ),
  );
  expect(await reasonsOf(checkDatabase(server.mongodbUri, "", api.resources))).toEqual(reasons);
  expect(await server.db.collection("engine.settings").findOne()).toEqual(settings);
});

test("a resource with rows keeps its parent, its trash and its revisions", async () => {
  const proto = edited(
    ["option (undelete.v1.revisions) = true;", ""],
    [/rpc DeleteShelf.*/, ""],
    [BOOK, resource("Book", "books/{book_id}")],
  );
  expect(await reasonsOf(serveProto(proto, await filled()))).toEqual(
    matching(
      /Shelf .* deleted_shelves would be stranded; put its Delete method back/,
      /Shelf .* shelf_revisions would be stranded/,
      /Book .* its rows are stored under shelves/,
    ),
  );
});

test("the ways out work, and so does whatever affects no row", async () => {
  const server = await filled();
  const proto = edited(
    ["string theme = 1;", "reserved 1, 2; int32 theme = 9;"],
    ["string note = 2;", ""],
    ["int32 count", "int64 count"],
    ["Mood mood = 4", "Mood mood = 10"],
    ["CALM = 1;", ""],
    ["string text", "bool text"],
    ["string unused", "Part unused"],
    ["string left = 7;", "oneof side { string left = 7; string middle = 11; }"],
  );
  const changed = await serveProto(proto, server);
  const { path, ...restored } = await restore(changed);
  const parts = { a: { text: false, size: 0, parts: [{ text: false, size: 1, parts: [] }] } };
  expect(restored).toEqual({ theme: 0, count: "7", mood: "WILD", parts, left: "l", right: "r" });
  await changed.call("UpdateShelf", { path, shelf: { theme: 5, count: "8" } });
  expect(await server.call("GetShelf", { path })).toMatchObject({ theme: "Poetry", count: 8 });
});

test("an older proto starts again, and keeps what only a newer one knows", async () => {
  const server = await filled();
  const newer = await serveProto(
    edited(
      ["string theme = 1;", "string topic = 1; string theme = 9;"],
      ["WILD = 2;", "WILD = 2; ODD = 3;"],
      ["int32 size = 3;", "int32 size = 3; string tag = 4;"],
    ),
    server,
  );
  const { path } = await restore(newer);
  const shelf = { theme: "New", mood: "ODD", parts: { b: { tag: "t" } } };
  await newer.call("UpdateShelf", { path, shelf });

  const older = await serve(first, server.mongodbUri);
  expect(JSON.stringify(older.logs)).toContain("Shelf.theme, Mood.ODD, Part.tag");
  expect((await older.call("UpdateShelf", { path, shelf: { count: 1 } })).theme).toBe("Poetry");
  expect(await newer.call("GetShelf", { path })).toMatchObject({
    ...shelf,
    topic: "Poetry",
    count: 1,
  });

  const forgetful = edited(["string unused = 6;", ""]);
  expect(await reasonsOf(serveProto(forgetful, server))).toEqual(
    matching(/holds `theme = 9`/, /holds `ODD = 3`/, /holds `tag = 4`/),
  );
});

test("a database with no record gets one, and two starts at once agree on it", async () => {
  const server = await filled();
  await server.db
    .collection("engine.settings")
    .updateOne({}, { $unset: { shape: 1, shapes_served: 1 } });
  await serve(first, server.mongodbUri);
  const renamed = (await openProto(edited(["string theme", "string topic"]))).source;
  const [one, other] = await Promise.all([0, 1].map(() => serve(renamed, server.mongodbUri)));
  const { path, topic } = await restore(one);
  expect([topic, (await other.call("GetShelf", { path })).topic]).toEqual(["Poetry", "Poetry"]);
});

test("another API in the same database neither stops nor loses the record", async () => {
  const server = await filled();
  const desks = resource("Desk", "desks/{desk}").replaceAll("library.example", "office.example");
  await serveProto(desks, server);
  const renamed = await serveProto(edited(["string theme", "string topic"]), server);
  expect((await restore(renamed)).topic).toBe("Poetry");
});
