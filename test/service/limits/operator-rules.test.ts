/** Unique indexes and validators that an operator has added to the engine's tables. */

import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { newDatabaseUri } from "../../support/databases.js";
import { sweep, under } from "../../support/driver/trash.js";
import { Driver } from "../../support/driver.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile } from "../../support/served.js";

// The rules would outlive the server in a database that is used again.
const server = await servedForFile({ mongodbUri: newDatabaseUri(), logLevel: "debug" });
const api = new Driver(server);
afterAll(() => api.close());

/** Every value that a rule refuses holds this. */
const SECRET = "s3cret";
const DUPLICATE = { code: "ALREADY_EXISTS", status: 409, reason: "DUPLICATE_VALUE" };
const REFUSED = { status: 400, reason: "REFUSED_BY_DATABASE" };

async function addIndex(table, key, options = {}) {
  const name = await server.db.collection(table).createIndex(key, options);
  onTestFinished(() => server.db.collection(table).dropIndex(name));
}

const addUnique = (table, field) =>
  addIndex(
    table,
    { [field]: 1 },
    { unique: true, partialFilterExpression: { [field]: { $gt: "" } } },
  );

async function addValidator(collMod, validator) {
  await server.db.command({ collMod, validator });
  onTestFinished(() => server.db.command({ collMod, validator: {} }));
}

/** The warnings from now on. No line since may hold a refused value. */
function watchLog() {
  const start = server.logs.length;
  return () => {
    const lines = server.logs.slice(start);
    expect(JSON.stringify(lines)).not.toContain(SECRET);
    return lines.filter(({ level }) => /warn|error/.test(level)).map(({ msg }) => msg);
  };
}

describe.each(TRANSPORTS)("%s", (transport) => {
  const call = server[transport];
  const create = (id, description) =>
    call("CreatePublisher", { id: `${transport}-${id}`, publisher: { description } });

  test("one duplicate among ten Creates fails alone, as ALREADY_EXISTS", async () => {
    await addUnique("publishers", "description");
    const taken = `${SECRET} ${transport}`;
    await create("first", taken);
    const warnings = watchLog();
    const answers = await Promise.all(
      Array.from({ length: 10 }, (_, n) => create(n, n === 4 ? taken : `${transport} ${n}`)),
    );
    const [refused] = answers.splice(4, 1);
    expect(refused).toMatchObject(DUPLICATE);
    expect(refused.body.detail).toContain("the same description");
    expect(JSON.stringify(refused.body)).not.toContain(SECRET);
    expect(answers.map(({ code }) => code)).toEqual(Array(9).fill("OK"));
    expect(warnings()).toEqual(["The unique index on description of publishers refused a row"]);
  });

  test("an Apply, an Undelete and a Delete are refused too, and lose nothing", async () => {
    await addUnique("publishers", "description");
    await addUnique("deleted_publishers", "description");
    const description = `${SECRET} ${transport} again`;
    const warnings = watchLog();
    const old = (await create("old", description)).body;
    await call("DeletePublisher", { path: old.path });
    const { path } = (await create("new", description)).body;
    const apply = { path: `${path}-2`, publisher: { description } };
    expect(await call("ApplyPublisher", apply)).toMatchObject(DUPLICATE);
    const deleted = { path: `deleted-${old.path}` };
    expect(await call("UndeleteDeletedPublisher", deleted)).toMatchObject(DUPLICATE);
    expect(await call("DeletePublisher", { path })).toMatchObject(DUPLICATE);
    expect((await call("GetPublisher", { path })).body).toMatchObject({ description });
    expect((await call("GetDeletedPublisher", deleted)).body).toMatchObject({ description });
    expect(warnings()).toHaveLength(3);
  });

  test("a validator refuses one call, as FAILED_PRECONDITION", async () => {
    await addValidator("publishers", { description: { $not: /^invalid/ } });
    const warnings = watchLog();
    const answers = await Promise.all([create("valid", ""), create("not", `invalid ${SECRET}`)]);
    const code = transport === "grpc" ? { code: "FAILED_PRECONDITION" } : {};
    expect(answers).toMatchObject([{ code: "OK" }, { ...REFUSED, ...code }]);
    expect(warnings()).toEqual(["The validator of publishers refused a row"]);
  });
});

test("a row that moves is no duplicate of itself", async () => {
  await addUnique("items", "condition");
  for (const id of ["from", "to"]) await api.create(`stores/${id}`);
  const { path } = await api.create("stores/from/items/one");
  expect(await server.grpc("MoveItem", { path, target_store: "stores/to" })).toMatchObject({
    code: "OK",
  });
});

test.each([
  ["a text index", { title: "text" }, { language_override: "title" }, { title: SECRET }],
  ["a geospatial index", { title: "2dsphere" }, {}, { title: SECRET }],
  ["a hashed index", { isbn: "hashed" }, {}, { isbn: [SECRET] }],
  ["an index of two lists", { isbn: 1, author: 1 }, {}, { isbn: [SECRET], author: [{}] }],
])("a row that %s cannot hold is refused, and not logged", async (_, key, options, book) => {
  await addIndex("books", key, options);
  const { path: parent } = (await server.grpc("CreatePublisher")).body;
  const warnings = watchLog();
  expect(await server.grpc("CreateBook", { parent, book })).toMatchObject(REFUSED);
  expect(warnings()).toEqual([expect.stringMatching(/an index of books refused a row$/)]);
});

test("the log says so when a validator refuses the row that claims a free ID", async () => {
  const { path } = await api.create("publishers/claimed");
  await api.delete(path);
  const required = { description: { $type: "string" } };
  await addValidator("publishers", required);
  const warnings = watchLog();
  const erase = () => server.grpc("DeleteDeletedPublisher", { path: `deleted-${path}` });
  expect(await erase()).toMatchObject(REFUSED);
  expect(warnings()).toEqual([expect.stringContaining("a row with only an _id")]);
  await addValidator("publishers", { $or: [{ uid: { $exists: false } }, required] });
  expect(await erase()).toMatchObject({ code: "OK" });
});

/** One deleted book, whose sweep goes on as a job with its deleted editions. */
async function loseEditions(id, count) {
  await api.create(`publishers/${id}`);
  const book = await api.create(`publishers/${id}/books/b`);
  const paths = Array.from({ length: count }, (_, n) => `${book.path}/editions/e${10 + n}`);
  await Promise.all(paths.map((path) => api.create(path, { display_name: `${SECRET} ${path}` })));
  await Promise.all(paths.map((path) => api.delete(path)));
  await api.delete(book.path);
  return { book: book.path, paths };
}

test("a restore in the background counts each duplicate as a conflict, and goes on", async () => {
  const { book, paths } = await loseEditions("restored", 12);
  await addUnique("book_editions", "display_name");
  const taken = [paths[0], paths[7], paths[8], paths[11]];
  const other = await api.create("publishers/restored/books/other");
  for (const [n, path] of taken.entries()) {
    await api.create(`${other.path}/editions/e${n}`, { display_name: `${SECRET} ${path}` });
  }
  const warnings = watchLog();
  expect(await sweep(api, "Restore", under(book))).toMatchObject({
    restored_count: 9,
    conflict_count: 4,
    conflicts: taken.map((original_path) => ({ original_path })),
  });
  const live = (await api.listAll(`${book}/editions`)).map(({ path }) => path);
  expect(live).toEqual(paths.filter((path) => !taken.includes(path)));
  expect(new Set(warnings())).toEqual(
    new Set(["The unique index on display_name of book_editions refused a row"]),
  );
});

test("any other sweep that a rule refuses ends with that error", async () => {
  const { book } = await loseEditions("extended", 3);
  const expire_time = new Date(Date.now() + 1e10);
  await addValidator("deleted_book_editions", { expire_time: { $lt: expire_time } });
  const extending = sweep(api, "Extend", under(book), { expire_time: expire_time.toISOString() });
  await expect(extending).rejects.toThrow("A rule that was added to the database");
});
