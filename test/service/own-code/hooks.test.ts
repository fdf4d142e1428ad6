import { describe, expect, test } from "vitest";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { eventually } from "../../support/time.js";
import { refusal, startLibrary, under } from "./library.js";

const server = await startLibrary();

describe.concurrent.each(TRANSPORTS)("%s", (transport) => {
  const { call, tries, newShelf, addBook, books, write, touch, sweep } = server.over(transport);

  /** Each way to write a book. `live` and `deleted-books/gone` exist; `other` is a shelf. */
  const DOORS = {
    Create: ["CREATE", ({ shelf }) => tries("CreateBook", { parent: shelf, id: "new" })],
    "Apply, to create": [
      "CREATE",
      ({ shelf }) => tries("ApplyBook", { path: `${shelf}/books/new` }),
    ],
    "tx.create": ["CREATE", ({ shelf }) => write(({ tx }) => void tx.create(`${shelf}/books/new`))],
    Update: ["UPDATE", ({ live }) => tries("UpdateBook", { path: live, book: { pages: 9 } })],
    Rollback: ["UPDATE", ({ live }) => tries("RollbackBook", { path: `${live}/revisions/1` })],
    update: ["UPDATE", ({ live }) => touch(live, ({ update }) => void update({ pages: 9 }))],
    "tx.update": ["UPDATE", ({ live }) => write(({ tx }) => void tx.update(live, { pages: 9 }))],
    moveTo: ["MOVE", ({ live, other }) => tries("MoveBook", { path: live, target: other })],
    "tx.move": ["MOVE", ({ live, other }) => write(({ tx }) => void tx.move(live, other))],
    Delete: ["DELETE", ({ live }) => tries("DeleteBook", { path: live })],
    "tx.delete": ["DELETE", ({ live }) => write(({ tx }) => tx.delete(live))],
    Undelete: ["UNDELETE", ({ gone }) => tries("UndeleteDeletedBook", { path: gone })],
    "tx.undelete": ["UNDELETE", ({ gone }) => write(({ tx }) => void tx.undelete(gone))],
    Purge: ["ERASE", ({ live }) => tries("PurgeBook", { path: live })],
    "Delete of a deletion": ["ERASE", ({ gone }) => tries("DeleteDeletedBook", { path: gone })],
  };

  async function scene() {
    const [shelf, other] = await Promise.all([newShelf(), newShelf()]);
    await Promise.all(["live", "gone"].map((id) => addBook(shelf, id, { pages: 1, secret: id })));
    await call("UpdateBook", { path: `${shelf}/books/live`, book: { pages: 2 } });
    await call("DeleteBook", { path: `${shelf}/books/gone` });
    const state = async () => [
      await books(shelf),
      (await call("ListTrash", { filter: under(shelf) })).results,
    ];
    return {
      shelf,
      other,
      state,
      live: `${shelf}/books/live`,
      gone: `${shelf}/deleted-books/gone`,
    };
  }

  test.each(Object.entries(DOORS))("%s passes the hook", async (_, [kind, enter]) => {
    const place = await scene();
    const before = await place.state();
    server.setHook(place.shelf, () => Promise.reject(refusal()));
    expect((await enter(place)).reason).toBe("NOT_TODAY");
    expect(await place.state()).toEqual(before);

    const seen = [];
    server.setHook(place.shelf, (write) => seen.push(write));
    expect((await enter(place)).code).toBe("OK");
    expect(await place.state()).not.toEqual(before);
    const last = seen.at(-1);
    const whole = { path: expect.stringMatching(/^shelves\/.+\/books\/\w+$/), tags: [] };
    expect(last).toMatchObject({
      kind,
      before: ["CREATE", "UNDELETE"].includes(kind) ? undefined : whole,
      after: ["DELETE", "ERASE"].includes(kind) ? undefined : whole,
      caller: { id: "", scopes: ["read", "write", "restore", "purge"], tenant: undefined },
    });
    if (kind !== "CREATE") expect((last.before ?? last.after).secret).toMatch(/^(live|gone)$/);
    if (kind === "MOVE") expect(last.after.path).toBe(`${place.other}/books/live`);
  });

  test.each([
    ["RestoreTrash", (shelf) => ({ filter: under(shelf) }), "restored_count"],
    ["BulkUndeleteDeletedBooks", (parent) => ({ parent, filter: "true" }), "restored_count"],
    ["EraseTrash", (shelf) => ({ filter: under(shelf), force: true }), "erased_count"],
  ])("in %s a refusal is a conflict, and the rest goes on", async (name, request, count) => {
    const shelf = await newShelf();
    for (const id of ["a", "b", "c"])
      await call("DeleteBook", { path: (await addBook(shelf, id)).path });
    server.setHook(shelf, async ({ before, after, tx }) => {
      if ((before ?? after).path === shelf) return;
      await tx.update(shelf, { balance: (await tx.get(shelf)).balance + 1 });
      if ((before ?? after).path.endsWith("/b")) throw refusal();
    });
    const { response } = await sweep(name, request(shelf));
    expect(response).toMatchObject({
      [count]: 2,
      conflict_count: 1,
      conflicts: [{ reason: "NOT_TODAY", detail: "The rule says no." }],
    });
    const left = await call("ListTrash", { filter: under(shelf) });
    expect(left.results).toMatchObject([{ original_path: `${shelf}/books/b` }]);
    expect((await call("GetShelf", { path: shelf })).balance).toBe(2);
  });

  test("a swap that is refused halfway leaves the live one, and no audit line", async () => {
    const { shelf, state } = await scene();
    await addBook(shelf, "gone");
    const before = await state();
    server.setHook(shelf, ({ kind }) => kind === "UNDELETE" && Promise.reject(refusal()));
    const { response } = await sweep("RestoreTrash", { filter: under(shelf), on_conflict: "SWAP" });
    expect(response).toMatchObject({ restored_count: 0, swapped_count: 0, conflict_count: 1 });
    expect(await state()).toEqual(before);
    expect(server.logs.filter(({ path }) => path === `${shelf}/books/gone`)).toHaveLength(1);
  });

  test("it sets fields, and the proto's rules come after it", async () => {
    const shelf = await newShelf(({ kind, after }) => {
      if (kind === "CREATE") after.creator = after.uid;
      after.tags.push("seen");
      after.pages -= 1;
    });
    const book = await addBook(shelf, "a", { pages: 1, creator: "forged" });
    expect(book).toMatchObject({ creator: book.uid, tags: ["seen"], pages: 0 });
    const { reason } = await tries("CreateBook", { parent: shelf, book: { pages: 0 } });
    expect(reason).toBe("INVALID_FIELD");
  });

  test("an update that changes nothing, before the hook or after it, is no write", async () => {
    let runs = 0;
    const shelf = await newShelf(({ after }) => {
      runs++;
      after.slug = after.slug.toLowerCase();
    });
    const { path } = await addBook(shelf, "a", { slug: "Same" });
    runs = 0;
    await call("UpdateBook", { path, book: { slug: "same" } });
    expect(runs).toBe(0);
    await call("UpdateBook", { path, book: { slug: "SAME" } });
    expect((await call("ListBookRevisions", { parent: path })).results).toHaveLength(1);
  });

  test("it does not run for what goes or returns with an ancestor", async () => {
    const shelf = await newShelf();
    const { path } = await addBook(shelf, "a");
    await call("CreateNote", { parent: path });
    const seen = new Set();
    server.setHook(shelf, ({ kind, before, after }) =>
      seen.add(`${kind} ${(before ?? after).path}`),
    );
    await call("DeleteBook", { path, force: true });
    await call("UndeleteDeletedBook", { path: `${shelf}/deleted-books/a` });
    await call("PurgeBook", { path, force: true });
    expect([...seen]).toEqual(["DELETE", "UNDELETE", "ERASE"].map((kind) => `${kind} ${path}`));
  });

  test("a child that it adds is counted", async () => {
    const shelf = await newShelf(({ kind, after, tx }) => {
      if (kind === "UPDATE") return tx.create(`${after.path}/notes`, { text: "Changed" });
    });
    const { path } = await addBook(shelf, "a");
    await call("UpdateBook", { path, book: { pages: 2 } });
    expect((await tries("DeleteBook", { path })).reason).toBe("RESOURCE_HAS_CHILDREN");
  });

  test.each([
    ["throws", () => JSON.parse("{"), /JSON/],
    ["throws no Error", () => Promise.reject("just text"), /just text/],
    ["sets a wrong type", ({ after }) => Object.assign(after, { pages: "many" }), /pages must be/],
    ["misspells a field", ({ after }) => Object.assign(after, { page: 1 }), /page is not a field/],
    ["sets the path", ({ after }) => Object.assign(after, { path: "x" }), /path is the engine's/],
    ["misspells an option", ({ tx }) => tx.count("shelves", { filtre: "" }), /no option filtre/],
    [
      "writes itself through tx",
      ({ after, tx }) => after.pages === 2 && tx.update(after.path, { pages: 3 }),
      /set the fields of `after`/,
    ],
    [
      "calls itself for ever, and catches what comes of it",
      ({ after, tx }) => tx.update(after.path, { pages: after.pages + 1 }).catch(() => {}),
      /reached through 16 hooks/,
    ],
  ])("one that %s fails its own call, and is named in the log", async (_, hook, cause) => {
    const [shelf, other] = await Promise.all([newShelf(), newShelf()]);
    const book = await addBook(shelf, "a");
    server.setHook(shelf, hook);
    const [failed] = await Promise.all([
      tries("UpdateBook", { path: book.path, book: { pages: 2 } }),
      addBook(other, "a"),
    ]);
    expect(failed.code).toBe("INTERNAL");
    expect(failed.body.detail).toMatch(/^rules\.book\.beforeWrite /);
    const line = server.logs.find((one) => one.request_id === failed.headers["x-request-id"]);
    expect(line.error.message).toMatch(cause);
    expect(await books(shelf)).toEqual([book]);
  });

  test("one that throws ends a sweep in the background, and is logged", async () => {
    const shelf = await newShelf();
    const { path } = await addBook(shelf, "a");
    await call("DeleteNote", { path: (await call("CreateNote", { parent: path })).path });
    await call("DeleteBook", { path });
    server.setHook(shelf, ({ after }) => after.path === path || JSON.parse(shelf));
    const { error, metadata } = await sweep("RestoreTrash", { filter: under(shelf) });
    expect(error).toMatchObject({ status: 500, detail: expect.stringContaining("rules.note.") });
    expect(metadata.restored_count).toBe(1);
    const logged = {
      msg: "An operation failed",
      error: expect.objectContaining({ name: "SyntaxError" }),
    };
    await eventually(() => expect(server.logs).toContainEqual(expect.objectContaining(logged)));
  });
});
