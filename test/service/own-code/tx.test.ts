import { describe, expect, test } from "vitest";
import { newId } from "../../support/driver/paths.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { refusal, startLibrary } from "./library.js";

const server = await startLibrary();
const idsOf = (resources) => resources.map(({ path }) => path.split("/").at(-1));
const causeOf = ({ headers }) =>
  JSON.stringify(server.logs.find((line) => line.request_id === headers["x-request-id"]).error);

describe.concurrent.each(TRANSPORTS)("%s", (transport) => {
  const { call, tries, newShelf, addBook, books, write, read, touch } = server.over(transport);

  /** Runs assertions inside a method. */
  async function inside(method, run) {
    let failure: unknown;
    const catching = (given) =>
      run(given).catch((error) => {
        failure = error;
      });
    const { code, body } = await method(catching);
    if (failure) throw failure;
    expect(code, body.detail).toBe("OK");
  }

  async function stocked() {
    const shelf = await newShelf();
    const tag = newId();
    await Promise.all([1, 2, 3].map((n) => addBook(shelf, `b${n}`, { pages: n, tags: [tag] })));
    return { shelf, tagged: `"${tag}" in tags` };
  }

  test("it sees its own changes, in every kind of read", async () => {
    const [{ shelf, tagged }, other] = await Promise.all([stocked(), newShelf()]);
    const collection = `${shelf}/books`;
    await inside(write, async ({ tx }) => {
      const { tags } = await tx.get(`${collection}/b1`);
      await tx.create(`${collection}/b4`, { pages: 4, tags });
      await tx.update(`${collection}/b1`, { pages: 10, creator: "code", secret: "kept" });
      await tx.create(`${collection}/b2/notes/n`);
      expect(await tx.count(`${collection}/-/notes`)).toBe(1);
      await tx.delete(`${collection}/b2`, { force: true });
      expect(await tx.get(`${collection}/b2`)).toBeUndefined();
      expect(await tx.list(`${collection}/-/notes`)).toEqual([]);
      expect(await tx.count(`${collection}/-/notes`)).toBe(0);
      expect((await tx.move(`${collection}/b3`, other)).path).toBe(`${other}/books/b3`);
      const byPages = await tx.list(collection, { orderBy: "-pages" });
      expect(byPages).toMatchObject([{ pages: 10, secret: "kept" }, { pages: 4 }]);
      expect(await tx.count(collection)).toBe(2);
      expect(await tx.count(collection, { filter: "pages > 4" })).toBe(1);
      expect(await tx.count("shelves/-/books", { filter: tagged })).toBe(3);
      await tx.undelete(`${collection}/b2`);
      await tx.move(`${collection}/b4`, `${collection}/b5`);
      const all = await tx.list("shelves/-/books", { filter: tagged });
      expect(idsOf(all)).toEqual(["b1", "b2", "b3", "b5"]);
    });
    expect(idsOf(await books(shelf))).toEqual(["b1", "b2", "b5"]);
    expect(await call("GetBook", { path: `${collection}/b1` })).toMatchObject({ creator: "code" });
    const revisions = await call("ListBookRevisions", { parent: `${collection}/b1` });
    expect(revisions.results).toHaveLength(2);
    expect(server.logs.filter(({ path }) => path === `${collection}/b2`)).toMatchObject([
      { action: "delete" },
      { action: "undelete" },
    ]);
  });

  test("nothing stays of a refused call or a dry run, even what a query has seen", async () => {
    const [{ shelf }, other] = await Promise.all([stocked(), newShelf()]);
    const before = await books(shelf);
    async function rearrange({ tx }) {
      await tx.create(`${shelf}/books/b4`);
      await tx.update(`${shelf}/books/b1`, { pages: 7 });
      await tx.delete(`${shelf}/books/b2`);
      return { count: await tx.count(`${shelf}/books`, { filter: "pages < 5" }) };
    }
    const [refused, dry] = await Promise.all([
      write((given) => rearrange(given).then(() => Promise.reject(refusal()))),
      write(rearrange, { validate_only: true }),
      addBook(other, "beside"),
    ]);
    expect([refused.reason, dry.body.count]).toEqual(["NOT_TODAY", "2"]);
    expect(await books(shelf)).toEqual(before);
    expect(server.logs.filter(({ path }) => path?.startsWith(shelf))).toEqual([]);
  });

  test("a refusal that is caught takes back only that change", async () => {
    const { shelf } = await stocked();
    server.setHook(shelf, async ({ kind, tx }) => {
      if (kind !== "DELETE") return;
      await tx.update(shelf, { balance: 1 });
      throw refusal();
    });
    await inside(write, async ({ tx }) => {
      await tx.create(`${shelf}/books/b4`);
      for (const [change, reason] of [
        [() => tx.delete(`${shelf}/books/b1`), "NOT_TODAY"],
        [() => tx.delete(shelf), "RESOURCE_HAS_CHILDREN"],
        [() => tx.create(`${shelf}/books/b1`), "RESOURCE_ALREADY_EXISTS"],
        [() => tx.create(`${shelf}/books`, { pages: -1 }), "INVALID_FIELD"],
        [() => tx.update(`${shelf}/books/none`, {}), "RESOURCE_NOT_FOUND"],
        [() => tx.undelete(`${shelf}/books/b1`), "RESOURCE_ALREADY_EXISTS"],
        [() => tx.move(`${shelf}/books/b1`, "shelves/none"), "RESOURCE_NOT_FOUND"],
        [() => tx.move(`${shelf}/books/b1`, "elsewhere"), "INVALID_PATH"],
        [() => tx.update("Not a path", {}), "INVALID_PATH"],
        [() => tx.list("shelves/none/books"), "RESOURCE_NOT_FOUND"],
        [() => tx.list(shelf), "INVALID_PATH"],
        [() => tx.count(`${shelf}/books`, { filter: "nonsense" }), "INVALID_FILTER"],
        [() => tx.list(`${shelf}/books`, { limit: 3 }), "LIST_TOO_LONG"],
      ]) {
        expect(await change().catch((error) => error.reason), String(change)).toBe(reason);
      }
      expect(await tx.list(`${shelf}/books`, { limit: 4 })).toHaveLength(4);
      expect([await tx.get(""), await tx.get("shelves/-")]).toEqual([undefined, undefined]);
    });
    expect(await books(shelf)).toHaveLength(4);
    expect((await call("GetShelf", { path: shelf })).balance).toBe(0);
  });

  test("calls that are made at once run in their order", async () => {
    const shelf = await newShelf();
    const { body } = await write(async ({ tx }) => {
      const path = `${shelf}/books/a`;
      const steps = [tx.create(path), tx.update(path, { pages: 2 }), tx.get(path)];
      return { books: (await Promise.all(steps)).slice(2) };
    });
    expect(body.books).toMatchObject([{ pages: 2 }]);
  });

  test("a write takes an idempotency key", async () => {
    const shelf = await newShelf();
    const name = server.register(async ({ tx, request }) => {
      request.words.push("more");
      return { books: [await tx.create(`${shelf}/books`, { tags: request.words })] };
    });
    const keyed = { headers: { "idempotency-key": name } };
    const first = await call("Write", { name }, keyed);
    expect(await call("Write", { name }, keyed)).toEqual(first);
    expect(await books(shelf)).toMatchObject([{ tags: ["more"] }]);
  });

  test("a read has one snapshot, and cannot write", async () => {
    const { shelf } = await stocked();
    await inside(read, async ({ tx }) => {
      const counts = [await tx.count(`${shelf}/books`, { filter: "true" })];
      await addBook(shelf, "later");
      counts.push((await tx.list(`${shelf}/books`, { orderBy: "pages" })).length);
      expect([...counts, await tx.get(`${shelf}/books/later`)]).toEqual([3, 3, undefined]);
    });
    const failed = await read(({ tx }) => tx.delete(`${shelf}/books/b1`).catch(() => {}));
    expect([failed.code, causeOf(failed)]).toEqual([
      "INTERNAL",
      expect.stringContaining("cannot write"),
    ]);
  });

  test("a response has zeros for what is left out, and no input-only value", async () => {
    const shelf = await newShelf();
    const book = await addBook(shelf, "a", { secret: "hunter2" });
    expect((await read(() => {})).body).toEqual({ count: "0", books: [], text: "" });
    const { body } = await read(async ({ tx }) => ({ books: [await tx.get(book.path)] }));
    expect(body.books).toEqual([book]);
    expect(JSON.stringify(body)).not.toContain("hunter2");
  });

  test.each([
    [{ count: "many" }, "count must be an integer"],
    [{ cuont: 1 }, "cuont is not a field"],
    [{ books: [{ pages: 1.5 }] }, "books[0].pages must be"],
    ["text", "must be an object"],
  ])("the response %j is INTERNAL, and nothing is stored", async (response, cause) => {
    const shelf = await newShelf();
    const failed = await write(({ tx }) => tx.create(`${shelf}/books`).then(() => response));
    expect([failed.code, causeOf(failed)]).toEqual(["INTERNAL", expect.stringContaining(cause)]);
    expect(await books(shelf)).toEqual([]);
  });

  test("a method on one resource has tx too, and answers with where that resource ends", async () => {
    const [{ shelf }, other] = await Promise.all([stocked(), newShelf()]);
    const { body } = await touch(`${shelf}/books/b1`, async ({ resource, tx, update }) => {
      await tx.move(resource.path, other);
      await update({ pages: await tx.count(`${shelf}/books`) });
    });
    expect(body).toMatchObject({ path: `${other}/books/b1`, pages: 2 });
    expect((await tries("GetBook", { path: `${shelf}/books/b1` })).code).toBe("NOT_FOUND");
  });
});
