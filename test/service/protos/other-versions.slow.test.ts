/** Rows that another version of the proto wrote: what shows is also what filters and sorts. */

import { expect, test } from "vitest";
import { pathsOf } from "../../support/driver/paths.js";
import { shelf } from "../../support/protos.js";
import { plainShelf, refusalsOf, serve } from "./versions.js";

const INDEXED = "[(undelete.v1.indexed) = true]";

/** A row a page, so that every position in an order is resumed from. */
async function idsOf({ call }, query, method = "ListShelves") {
  const paths = [];
  let page_token = "";
  do {
    const page = await call(method, { ...query, page_token, max_page_size: 1 });
    paths.push(...pathsOf(page.results));
    page_token = page.next_page_token;
  } while (page_token);
  return paths.map((path) => path.at(-1)).join(" ");
}

async function expectLists(server, queries, method?) {
  for (const [query, ids] of queries) {
    expect(await idsOf(server, query, method), JSON.stringify(query)).toBe(ids);
  }
}

test("the last write to a oneof wins, also when its proto lacks the other member", async () => {
  const older = await serve(shelf("oneof pay { string card = 5; } string note = 1;"));
  const newer = await serve(
    shelf(`oneof pay { string iban = 2 ${INDEXED}; string card = 5; } string note = 1;`),
    older,
  );
  for (const id of "abc") await newer.call("CreateShelf", { id, shelf: { iban: `DE-${id}` } });
  await older.call("UpdateShelf", { path: "shelves/a", shelf: { note: "Left alone" } });
  const path = "shelves/b";
  await older.call("UpdateShelf", { path, shelf: { card: "4111" } });

  for (const { call } of newer.drivers) {
    expect(await call("GetShelf", { path })).toEqual({ path, card: "4111", note: "" });
  }
  const queries = [
    [{ filter: "has(iban)" }, "a c"],
    [{ filter: 'iban == "DE-b"' }, ""],
    [{ filter: 'iban == ""' }, "b"],
    [{ order_by: "iban" }, "b a c"],
    [{ order_by: "-iban" }, "c a b"],
  ];
  await expectLists(newer, queries);
  for (const id of "cba") await newer.call("DeleteShelf", { path: `shelves/${id}` });
  await expectLists(newer, queries.slice(3), "ListDeletedShelves");
  await newer.call("UndeleteDeletedShelf", { path: `deleted-${path}` });

  const patch = (shelf) => newer.drivers[1].call("UpdateShelf", { path, shelf });
  expect(await patch({ note: "New" })).toEqual({ path, card: "4111", note: "New" });
  expect(await patch({ iban: "FR" })).toEqual({ path, iban: "FR", note: "New" });
});

test("a write to a oneof clears a member that has been reserved", async () => {
  const older = await serve(plainShelf("oneof pay { string card = 1; string iban = 2; }"));
  const newer = await serve(plainShelf("reserved 1; oneof way { string iban = 2; }"), older);
  const { path } = await older.call("CreateShelf", { shelf: { card: "4111" } });
  await newer.call("UpdateShelf", { path, shelf: { iban: "DE" } });
  expect(await older.call("GetShelf", { path })).toEqual({ path, iban: "DE" });
});

test("a proto from before the oneof does not set its field by writing another", async () => {
  const plain = await serve(plainShelf("string card = 1; string note = 3;"));
  await serve(plainShelf("oneof pay { string card = 1; } string note = 3;"), plain);
  const both = plainShelf("oneof pay { string card = 1; string iban = 2; } string note = 3;");
  const newer = await serve(both, plain);
  const { path } = await newer.call("CreateShelf", { shelf: { iban: "DE" } });
  await plain.call("UpdateShelf", { path, shelf: { note: "New" } });
  expect(await newer.call("GetShelf", { path })).toEqual({ path, iban: "DE", note: "New" });
});

test("a reserved enum value is the zero value, even if its name is used again", async () => {
  const version = (values) =>
    plainShelf(`
      enum Mood { NONE = 0; CALM = 1; ${values} }
      message Part { Mood mood = 1; }
      Mood mood = 1 ${INDEXED}; repeated Mood moods = 2;
      map<string, Mood> by_day = 3; repeated Part parts = 4;`);
  const older = await serve(version("WILD = 2;"));
  const newer = await serve(version("reserved 2; WILD = 3;"), older);
  const all = (mood) => ({ mood, moods: [mood], by_day: { monday: mood }, parts: [{ mood }] });
  for (const [id, mood] of Object.entries({ a: "WILD", b: "NONE", c: "CALM", d: "WILD" })) {
    await older.call("CreateShelf", { id, shelf: all(mood) });
  }
  await newer.call("CreateShelf", { id: "e", shelf: all("WILD") });

  expect(await newer.call("GetShelf", { path: "shelves/a" })).toMatchObject(all("NONE"));
  await expectLists(newer, [
    [{ filter: 'mood == "NONE"' }, "a b d"],
    [{ filter: 'mood != "NONE"' }, "c e"],
    [{ filter: 'mood == "WILD"' }, "e"],
    [{ filter: "has(mood)" }, "c e"],
    [{ filter: '"NONE" in moods' }, "a b d"],
    [{ filter: 'by_day["monday"] == "NONE"' }, "a b d"],
    [{ filter: 'parts.exists(part, part.mood == "NONE")' }, "a b d"],
    [{ order_by: "mood" }, "c a b d e"],
    [{ order_by: "-mood" }, "e a b d c"],
  ]);
});

test("a field may have the name of what every JavaScript object has", async () => {
  const added = "string constructor = 2; int64 valueOf = 3; Part toString = 4; bool toJSON = 5;";
  const version = (fields) =>
    shelf(`option (undelete.v1.revisions) = true;
      message Part { string text = 1; ${fields} } Part part = 1; ${fields}`);
  const older = await serve(version(""));
  const newer = await serve(version(added), older);
  const zeros = { constructor: "", valueOf: "0", toJSON: false };
  const values = { constructor: "Lotus", valueOf: "7", toJSON: true };
  for (const [index, { call }] of newer.drivers.entries()) {
    const id = "ab"[index];
    const { path } = await older.call("CreateShelf", { id, shelf: { part: { text: "Old" } } });
    const old = { path, ...zeros, part: { text: "Old", ...zeros } };
    expect({ ...(await call("GetShelf", { path })) }).toEqual(old);
    const filter = 'constructor == "" && part.valueOf == 0 && !has(toString)';
    expect(await idsOf({ call }, { filter, order_by: "valueOf" })).toBe(id);

    const part = { text: "New", ...values };
    const shelf = { ...values, part, toString: part };
    expect(await call("UpdateShelf", { path, shelf })).toEqual({ path, ...shelf });
    const revision = await call("GetShelfRevision", { path: `${path}/revisions/1` });
    expect(revision.resource).toEqual(old);
  }
});

test("the two names that cannot be stored are refused", async () => {
  const proto = plainShelf(
    "message Part { string __proto__ = 1; string _bsontype = 2; } Part a = 1;",
  );
  expect(await refusalsOf(proto)).toEqual([
    expect.stringMatching(/Part\.__proto__ .* no field can have this name/),
    expect.stringMatching(/Part\._bsontype .* no field can have this name/),
  ]);
});
