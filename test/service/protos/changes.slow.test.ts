/** Which changes to a proto a database with rows accepts, and what it says of the others. */

import { expect, test } from "vitest";
import { checkDatabase } from "../../../src/store/schema/check.js";
import { openProto, reasonsOf, resource, shelf } from "../../support/protos.js";
import { INPUT_ONLY, plainShelf, refusalsOf, serve } from "./versions.js";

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

const edited = (...pairs) => pairs.reduce((text, [from, to]) => text.replace(from, to), FIRST);

/** Its only shelf is in the trash, and has its `note` only in a revision. */
async function filled() {
  const server = await serve(FIRST);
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
    ["string left = 7; string right = 8;", "oneof side { string left = 7; string right = 8; }"],
    [BOOK, ""],
  );
  const { api } = await openProto(proto);
  const reasons = await refusalsOf(proto, server);
  expect(reasons).toEqual(
    matching(
      /Shelf\.theme \(.*library\.proto:10\).* as string, which int32 would misread.*`reserved 1;`/,
      /Shelf\.left .* join or leave right in a oneof/,
      /Shelf\.right .* join or leave left in a oneof/,
      /Shelf .* has `note = 2`, whose values would be stranded; .*`reserved 2;`/,
      /Mood .* has `WILD = 2`/,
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
  expect(await refusalsOf(proto, await filled())).toEqual(
    matching(
      /Shelf .* deleted_shelves would be stranded; put its Delete method back/,
      /Shelf .* shelf_revisions would be stranded/,
      /Book .* its rows are stored under shelves/,
    ),
  );
});

test("the ways out work", async () => {
  const server = await filled();
  const proto = edited(
    ["string theme = 1;", "reserved 1, 2; int32 theme = 9;"],
    ["string note = 2;", ""],
    ["int32 count", "int64 count"],
    ["CALM = 1;", "reserved 1;"],
    ["string unused = 6;", "reserved 6;"],
    ["string text = 1", "reserved 1; bool text = 4"],
    ["string left = 7;", "oneof side { string left = 7; }"],
  );
  const changed = await serve(proto, server);
  const { path, ...restored } = await restore(changed);
  const parts = { a: { text: false, size: 0, parts: [{ text: false, size: 1, parts: [] }] } };
  expect(restored).toEqual({ theme: 0, count: "7", mood: "WILD", parts, left: "l", right: "r" });
  await changed.call("UpdateShelf", { path, shelf: { theme: 5, count: "8" } });
  expect(await server.call("GetShelf", { path })).toMatchObject({ theme: "Poetry", count: 8 });
});

test("an older proto starts again, and keeps what only a newer one knows", async () => {
  const server = await filled();
  const newer = await serve(
    edited(
      ["string theme = 1;", "string topic = 1; string motto = 9;"],
      ["WILD = 2;", "WILD = 2; ODD = 3;"],
      ["int32 size = 3;", "int32 size = 3; string tag = 4;"],
    ),
    server,
  );
  const { path } = await restore(newer);
  const shelf = { motto: "New", mood: "ODD", parts: { b: { tag: "t" } } };
  await newer.call("UpdateShelf", { path, shelf });

  const older = await serve(FIRST, server);
  expect(JSON.stringify(older.logs)).toContain("Shelf.motto, Mood.ODD, Part.tag");
  expect((await older.call("UpdateShelf", { path, shelf: { count: 1 } })).theme).toBe("Poetry");
  expect(await newer.call("GetShelf", { path })).toMatchObject({
    ...shelf,
    topic: "Poetry",
    count: 1,
  });

  const forgetful = edited(["string unused = 6;", "reserved 6;"]);
  expect(await refusalsOf(forgetful, server)).toEqual(
    matching(/has `motto = 9`/, /has `ODD = 3`/, /has `tag = 4`/),
  );
});

test("a database with no record gets one, and two starts at once agree on it", async () => {
  const server = await filled();
  await server.db
    .collection("engine.settings")
    .updateOne({}, { $unset: { shape: 1, shapes_served: 1 } });
  await serve(FIRST, server);
  const renamed = edited(["string theme", "string topic"]);
  const [one, other] = await Promise.all([0, 1].map(() => serve(renamed, server)));
  const { path, topic } = await restore(one);
  expect([topic, (await other.call("GetShelf", { path })).topic]).toEqual(["Poetry", "Poetry"]);
});

test("another API in the same database neither stops nor loses the record", async () => {
  const server = await filled();
  const desks = resource("Desk", "desks/{desk}").replaceAll("library.example", "office.example");
  await serve(desks, server);
  const renamed = await serve(edited(["string theme", "string topic"]), server);
  expect((await restore(renamed)).topic).toBe("Poetry");
});

test("another API with the same resource is refused, even while there is no row", async () => {
  const proto = plainShelf("string theme = 1;");
  const other = proto.replace("library.example", "office.example");
  expect(await refusalsOf(other, await serve(proto))).toEqual(
    matching(/has library\.example\.com\/shelf, whose rows it would take .* another database/),
  );
});

const moody = (values, fields) =>
  plainShelf(`enum Mood { NONE = 0; ${values} } Mood mood = 1; ${fields}`);

test("a name passes to another number only in two starts, even while there is no row", async () => {
  const first = await serve(moody("HIGH = 2;", "string title = 3;"));
  const inserted = moody("MEDIUM = 2; HIGH = 3;", "string subtitle = 3; string title = 4;");
  expect(await refusalsOf(inserted, first)).toEqual(
    matching(
      /Shelf\.title .* title is number 3 .* first start once with 3 renamed or reserved/,
      /Mood .* HIGH is number 2 in the database, and its values do not move to 3/,
    ),
  );
  expect(await refusalsOf(moody("HIGH = 2;", "string title = 5;"), first)).toEqual(
    matching(
      /title is number 3 in the database/,
      /has `title = 3`, whose values would be stranded/,
    ),
  );

  const { path } = await first.call("CreateShelf", { shelf: { mood: "HIGH", title: "Old" } });
  await serve(moody("MEDIUM = 2;", "string subtitle = 3;"), first);
  const last = await serve(inserted, first);
  const shown = { path, mood: "MEDIUM", subtitle: "Old", title: "" };
  expect(await last.call("GetShelf", { path })).toEqual(shown);
  expect(await refusalsOf(moody("HIGH = 2;", "string title = 3;"), first)).toEqual(
    matching(/title is number 4/, /HIGH is number 3/),
  );
});

test("a number that has left keeps its name, and an input-only one stays so", async () => {
  const earlier = plainShelf("string title = 1;");
  const withPassword = plainShelf(`string title = 1; string password = 3 ${INPUT_ONLY};`);
  const withColor = plainShelf("string title = 1; string color = 3;");
  const server = await serve(withPassword.replace("string title", "string note = 2; $&"));
  await server.call("CreateShelf", { shelf: { password: "hunter2" } });
  const exposed = /`password = 3` was INPUT_ONLY, and its values would come into view/;
  for (const name of ["color", "password"]) {
    const proto = plainShelf(`string title = 1; string note = 2; string ${name} = 3;`);
    expect(await refusalsOf(proto, server)).toEqual(matching(exposed));
  }

  const rolledBack = await serve(earlier);
  await serve(withPassword, rolledBack);
  await serve(earlier, rolledBack);
  expect(await refusalsOf(withColor, rolledBack)).toEqual(
    matching(/has `password = 3`, whose values would show as color; if that is a rename/),
  );
});

test("a field takes another message or enum only if that reads its rows alike", async () => {
  const version = (types) => {
    const [one, two, three] = types.split(" ");
    return plainShelf(`
      message Home { string street = 1; } message Copy { string street = 1; string floor = 2; }
      message Person { string name = 1; }
      enum Mood { NONE = 0; CALM = 1; } enum Color { CLEAR = 0; RED = 1; }
      Home home = 1; Person owner = 2; Mood mood = 3;
      ${one} one = 4; ${two} two = 5; ${three} three = 6;`);
  };
  const first = version("Home Home Mood");
  const server = await serve(first);
  const { path } = await server.call("CreateShelf", { shelf: { one: { street: "High" } } });
  expect(await refusalsOf(version("Home Person Color"), server)).toEqual(
    matching(
      /Person\.name .* has `street = 1` in library\.v1\.Shelf\.Home, whose values would show/,
      /Person .* takes the place of .*Person and .*Home, .* keep them apart/,
      /Color .* `NONE = 0` in .*Mood/,
      /Color .* `CALM = 1` in .*Mood/,
    ),
  );
  const split = await serve(version("Copy Home Mood"), server);
  await split.call("UpdateShelf", { path, shelf: { one: { floor: "2" } } });
  await serve(first, server);
  const again = await serve(version("Copy Home Mood"), server);
  expect((await again.call("GetShelf", { path })).one).toEqual({ street: "High", floor: "2" });
});
