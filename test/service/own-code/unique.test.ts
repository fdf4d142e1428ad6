import { describe, expect, onTestFinished, test } from "vitest";
import { checkDatabase } from "../../../src/store/schema/check.js";
import { newId } from "../../support/driver/paths.js";
import { openProto, reasonsOf, resource, shelf as shelfProto } from "../../support/protos.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { sceneOn } from "../../support/scene.js";
import { startTestServer } from "../../support/server.js";
import { startLibrary, under } from "./library.js";

const server = await startLibrary({}, { rules: {} });

describe.concurrent.each(TRANSPORTS)("%s", (transport) => {
  const { call, tries, newShelf, addBook, books, write, sweep } = server.over(transport);

  test("a value is refused at every door, with its field and its holder", async () => {
    const [shelf, other] = await Promise.all([newShelf(), newShelf()]);
    const book = { slug: "emma" };
    await call("DeleteBook", { path: (await addBook(shelf, "gone", book)).path });
    const { path } = await addBook(shelf, "former", book);
    await call("UpdateBook", { path, book: { slug: "other" } });
    await addBook(shelf, "holder", book);
    await addBook(other, "mover", book);
    for (const [name, request] of [
      ["CreateBook", { parent: shelf, book }],
      ["UpdateBook", { path, book }],
      ["ApplyBook", { path: `${shelf}/books/new`, book }],
      ["RollbackBook", { path: `${path}/revisions/1` }],
      ["MoveBook", { path: `${other}/books/mover`, target: shelf }],
      ["UndeleteDeletedBook", { path: `${shelf}/deleted-books/gone` }],
    ]) {
      const { code, reason, body } = await tries(name, request);
      expect({ code, reason, ...body }, name).toMatchObject({
        code: "ALREADY_EXISTS",
        reason: "DUPLICATE_VALUE",
        field: "slug",
        path: `${shelf}/books/holder`,
      });
    }
    const conflicts = [{ reason: "DUPLICATE_VALUE", detail: expect.stringContaining("same slug") }];
    for (const [name, request] of [
      ["RestoreTrash", { filter: under(shelf), on_conflict: "RENAME" }],
      ["BulkUndeleteDeletedBooks", { parent: shelf, filter: "true" }],
    ]) {
      expect((await sweep(name, request)).response).toMatchObject({ conflict_count: 1, conflicts });
    }
  });

  test("zero is exempt, and a resource does not clash with itself", async () => {
    const shelf = await newShelf();
    await Promise.all(["a", "b"].map((id) => addBook(shelf, id)));
    const { path } = await addBook(shelf, "c", { slug: "c", serial: "18446744073709551615" });
    await call("UpdateBook", { path, book: { pages: 2 } });
    await write(({ tx }) => void tx.move(path, `${shelf}/books/d`));
    await call("DeleteBook", { path: `${shelf}/books/d` });
    await addBook(shelf, "d", { slug: "c" });
    await call("UndeleteDeletedBook", { path: `${shelf}/deleted-books/d`, force: true });
    const twin = { parent: shelf, book: { serial: "18446744073709551615" } };
    expect((await tries("CreateBook", twin)).body.field).toBe("serial");
    await addBook(shelf, "e", { slug: "C", serial: "18446744073709551614" });
  });

  test("of calls that arrive together, one gets the value", async () => {
    const parent = await newShelf();
    const theme = newId();
    const tenTimes = (...request) =>
      Promise.all(Array.from({ length: 10 }, () => tries(...request)));
    for (const answers of await Promise.all([
      tenTimes("CreateBook", { parent, book: { slug: "one" } }),
      tenTimes("CreateShelf", { shelf: { theme } }),
    ])) {
      const codes = answers.map(({ code }) => code).sort();
      expect(codes).toEqual([...Array(9).fill("ALREADY_EXISTS"), "OK"]);
    }
  });

  test("two resources can exchange their values in one transaction", async () => {
    const shelf = await newShelf();
    const [a, b] = await Promise.all(["a", "b"].map((slug) => addBook(shelf, slug, { slug })));
    await write(async ({ tx }) => {
      await tx.update(a.path, { slug: "" });
      await tx.list(`${shelf}/books`);
      await tx.update(b.path, { slug: "a" });
      await tx.update(a.path, { slug: "b" });
    });
    expect((await books(shelf)).map(({ slug }) => slug)).toEqual(["b", "a"]);
  });
});

test("rows that clash stop the start, also under a deleted parent, and are named", async () => {
  const open = (option) =>
    openProto(
      shelfProto() + resource("Book", "shelves/{s}/books/{b}", `string slug = 1 ${option};`),
    );
  const [plain, unique] = await Promise.all([open(""), open("[(undelete.v1.unique) = true]")]);
  const first = await startTestServer({}, plain.source);
  onTestFinished(() => first.stop());
  const { mongodbUri } = first;
  const start = () =>
    reasonsOf(startTestServer({ mongodbUri }, unique.source).then((one) => one.stop()));
  const { create, remove } = sceneOn(first);
  for (const id of ["a", "b"]) {
    await create(`shelves/${id}`);
    for (const [book, slug] of Object.entries({ one: "x", blank: "", empty: "" })) {
      await create(`shelves/${id}/books/${book}`, { slug });
    }
  }
  expect(await start()).toEqual([]);

  await (await startTestServer({ mongodbUri }, plain.source)).stop();
  await create("shelves/b/books/two", { slug: "x" });
  await remove("shelves/b?force=true");
  const named = "shelves/b/books/one and shelves/b/books/two";
  expect(await start()).toEqual([
    expect.stringMatching(`Book.slug .*: ${named} have the same value`),
  ]);
  expect(await checkDatabase(mongodbUri, "", unique.api.resources)).toMatchObject([
    { count: 1, examples: [named] },
  ]);
});

test("the option is refused where it could not be kept", async () => {
  const option = "[(undelete.v1.unique) = true";
  const fields = `
    repeated string tags = 1 ${option}];
    double weight = 2 ${option}];
    string key = 3 ${option}, (google.api.field_behavior) = INPUT_ONLY];
    message Lamp { string code = 1 ${option}]; }
    Lamp lamp = 4;`;
  const reasons = await reasonsOf(openProto(shelfProto(fields)));
  expect(reasons.map((reason) => /serve (\S+) .*unique\)/.exec(reason)[1]).sort()).toEqual([
    "Lamp.code",
    "Shelf.key",
    "Shelf.tags",
    "Shelf.weight",
  ]);
});
