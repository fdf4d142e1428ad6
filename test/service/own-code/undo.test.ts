/** Where an undo meets the API's own rules. */

import { describe, expect, test } from "vitest";
import { newAuthor } from "../../support/driver/history.js";
import { idOf } from "../../support/driver/paths.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { refusal, startLibrary } from "./library.js";

const library = await startLibrary();

describe.each(TRANSPORTS)("%s", (transport) => {
  const { call, newShelf, addBook, books, write, sweep } = library.over(transport);
  const undo = async (filter, more) => (await sweep("UndoChanges", { filter, ...more })).response;

  test("a hook sees each undo as a write, and its refusal is a conflict", async () => {
    const shelf = await newShelf();
    const { options, filter } = newAuthor();
    for (const id of ["a", "b"]) {
      const { path } = await addBook(shelf, id, { pages: 1 });
      await call("UpdateBook", { path, book: { pages: 2 } }, options);
    }
    await call("CreateBook", { parent: shelf, id: "c", book: {} }, options);
    const seen = [];
    library.setHook(shelf, ({ kind, before }) => {
      seen.push(`${kind} ${idOf(before.path)}`);
      if (before.path.endsWith("/b")) throw refusal();
    });
    expect(await undo(filter, { on_conflict: "OVERWRITE" })).toMatchObject({
      undone_count: 2,
      conflicts: [{ resource_path: `${shelf}/books/b`, reason: "NOT_TODAY" }],
    });
    expect([...new Set(seen)]).toEqual(["DELETE c", "UPDATE b", "UPDATE a"]);
    expect((await books(shelf)).map(({ pages }) => pages)).toEqual([1, 2]);
  });

  test("a unique value that another has taken does not go back", async () => {
    const shelf = await newShelf();
    const { options, filter } = newAuthor();
    const { path } = await addBook(shelf, "a", { slug: "one" });
    await call("UpdateBook", { path, book: { slug: "two" } }, options);
    await addBook(shelf, "b", { slug: "one" });
    expect((await undo(filter)).conflicts).toMatchObject([{ reason: "DUPLICATE_VALUE" }]);
  });

  test("what a method changed together is recorded, and undone", async () => {
    const [from, to] = [await newShelf(), await newShelf()];
    const { options, filter } = newAuthor();
    async function transfer({ tx }) {
      await tx.update(from, { balance: -5 });
      await tx.update(to, { balance: 5 });
      await tx.create(`${to}/books/a`, { pages: -1 }).catch(() => {});
    }
    expect((await write(transfer, {}, options)).code).toBe("OK");
    expect(await undo(filter)).toMatchObject({ undone_count: 2, conflict_count: 0 });
    for (const path of [from, to]) expect((await call("GetShelf", { path })).balance).toBe(0);
  });

  test("a count that a hook keeps is right after the undo", async () => {
    const shelf = await newShelf(async ({ kind, before, after, tx }) => {
      if (!(before ?? after).path.includes("/books/") || kind === "UPDATE") return;
      const { balance } = await tx.get(shelf);
      await tx.update(shelf, { balance: balance + (after ? 1 : -1) });
    });
    await addBook(shelf, "kept");
    const { options, filter } = newAuthor();
    for (const id of ["a", "b"]) await call("CreateBook", { parent: shelf, id, book: {} }, options);
    expect(await undo(filter)).toMatchObject({ conflict_count: 0 });
    expect((await call("GetShelf", { path: shelf })).balance).toBe((await books(shelf)).length);
  });
});
