import { beforeAll, expect, test } from "vitest";
import { serveHttp } from "../../support/http.js";
import { listAll, withQuery } from "./fixtures.js";

// Deletions in one batch share a time, and a page reads through the rows that tie with its start.
const http = serveHttp({ maxBatch: 8 });
const ROWS = 120;
const PAGE = 3;

/** Half of the books tie on their price. */
const bodyOf = (collection, n) =>
  collection.endsWith("books") ? { title: `Title ${n}`, isbn: [`${n}`], price: n % 2 ? n : 7 } : {};

/** MongoDB keeps the plans that it chose while a table was small. */
async function listWhileSmall() {
  const creating = Array.from({ length: 30 }, () => http.create("/publishers/b/books"));
  const paths = await Promise.all(creating);
  for (let time = 0; time < 4; time++) await http.ok("GET", "/publishers/-/books");
  await Promise.all(paths.map((path) => http.ok("POST", `${path}:purge`)));
}

beforeAll(async () => {
  for (const id of ["a", "b"]) await http.create("/publishers", {}, id);
  await listWhileSmall();
  for (const collection of ["/publishers", "/publishers/a/books", "/publishers/b/books"]) {
    const indexes = [...Array(ROWS).keys()];
    await Promise.all(
      indexes.map((index) => http.create(collection, bodyOf(collection, index), `live-${index}`)),
    );
    const doomed = await Promise.all(
      indexes.map((n) => http.create(collection, bodyOf(collection, n), `dead-${n}`)),
    );
    await Promise.all(doomed.map((path) => http.ok("DELETE", path)));
  }
  for (let price = 1; price < 40; price++)
    await http.ok("PATCH", "/publishers/a/books/live-0", { price });
});

/** Makes a call, and checks that MongoDB's profiler saw no query of it read many rows. */
async function expectIndexed(list: string, query) {
  const { db } = http.server;
  await db.command({ profile: 2 });
  const page = await http.ok("GET", withQuery(list, { max_page_size: PAGE, ...query }));
  await db.command({ profile: 0 });
  const profile = db.collection("system.profile");
  const plans = await profile.find({ "command.aggregate": { $exists: true } }).toArray();
  await profile.drop();
  expect(page.results).not.toEqual([]);
  expect(plans).not.toEqual([]);
  for (const { keysExamined, docsExamined, command } of plans) {
    expect(Math.max(keysExamined, docsExamined), JSON.stringify(command.pipeline)).toBeLessThan(
      ROWS / 3,
    );
  }
  return page;
}

const TRASH = ["/deleted-publishers", "/publishers/a/deleted-books", "/publishers/-/deleted-books"];

test.each([
  ...["/publishers", "/publishers/a/books", "/publishers/-/books", ...TRASH],
  ...["/publishers/a/books/live-0/revisions", "/publishers/-/books/-/revisions"],
])("the first and a late page of %s come from an index", async (list) => {
  await expectIndexed(list, {});
  const skip = (await listAll(http, list)).length - 2 * PAGE;
  const late = await http.ok("GET", withQuery(list, { skip, max_page_size: 1 }));
  await expectIndexed(list, { page_token: late.next_page_token });
});

test.each(TRASH)("%s is searched by time and by path through an index", async (list) => {
  const { delete_time, original_path, path } = (await listAll(http, list)).at(-2);
  await expectIndexed(list, { filter: `delete_time <= timestamp("${delete_time}")` });
  await expectIndexed(list, { filter: `delete_time >= timestamp("${delete_time}")` });
  await expectIndexed(list, { order_by: "delete_time" });
  for (const order_by of list.includes("/-/") ? [] : ["original_path", "-original_path"]) {
    await expectIndexed(list, { order_by });
  }
  await expectIndexed(list, { filter: `original_path == "${original_path}"` });
  await expectIndexed(list, { filter: `path == "${path}"` });
});

test("a live resource is found by its path through an index", async () => {
  await expectIndexed("/publishers/-/books", { filter: 'path == "publishers/b/books/live-99"' });
});

test.each(["a/books", "-/books", "a/deleted-books", "-/deleted-books"])(
  "the declared fields of %s are searched and sorted through an index",
  async (end) => {
    const list = `/publishers/${end}`;
    for (const filter of ['"77" in isbn', 'title == "Title 77"', 'title.startsWith("Title 77")']) {
      await expectIndexed(list, { filter });
    }
    for (const order_by of ["title", "-title", "price", "-price", "-update_time"]) {
      await expectIndexed(list, { order_by });
      const late = await http.ok(
        "GET",
        withQuery(list, { order_by, skip: ROWS - 20, max_page_size: 1 }),
      );
      await expectIndexed(list, { order_by, page_token: late.next_page_token });
    }
  },
);

test("the whole trash is listed, and searched by time, through indexes", async () => {
  const { next_page_token: page_token, results } = await expectIndexed("/trash", {});
  await expectIndexed("/trash", { page_token });
  await expectIndexed("/trash", { filter: `delete_time < timestamp("${results[0].delete_time}")` });
  await expectIndexed("/trash", { filter: `path == "${results[0].path}"` });
});
