import { beforeAll, expect, test } from "vitest";
import { serveHttp } from "../rest/http.js";
import { listAll, withQuery } from "./fixtures.js";

// Deletions in one batch share a time, and a page reads through the rows that tie with its start.
const http = serveHttp({ maxBatch: 8 });
const ROWS = 120;
const PAGE = 3;

beforeAll(async () => {
  for (const id of ["a", "b"]) await http.create("/publishers", {}, id);
  for (const collection of ["/publishers", "/publishers/a/books", "/publishers/b/books"]) {
    const indexes = [...Array(ROWS).keys()];
    await Promise.all(indexes.map((index) => http.create(collection, {}, `live-${index}`)));
    const doomed = await Promise.all(indexes.map((n) => http.create(collection, {}, `dead-${n}`)));
    await Promise.all(doomed.map((path) => http.ok("DELETE", path)));
  }
  for (let price = 1; price < 40; price++)
    await http.ok("PATCH", "/publishers/a/books/live-0", { price });
});

let profiled = 0;

/** Makes a call, and checks what MongoDB's profiler saw it do to the listed table. */
async function expectIndexed(list: string, query) {
  const { db } = http.server;
  await db.command({ profile: 2 });
  const page = await http.ok("GET", withQuery(list, { max_page_size: PAGE, ...query }));
  await db.command({ profile: 0 });
  const paging = { "command.pipeline.$skip": { $exists: true } };
  const [plan, ...others] = await db
    .collection("system.profile")
    .find(paging)
    .skip(profiled)
    .toArray();
  profiled += 1 + others.length;
  expect(page.results).not.toEqual([]);
  expect(plan.planSummary).toMatch(/IXSCAN|IDHACK|EXPRESS/);
  // With a join, MongoDB reads ahead in batches, so there the plan must not sort.
  if (list.includes("/-/") && !query.filter?.includes("==")) expect(plan.hasSortStage).toBeFalsy();
  else expect(Math.max(plan.keysExamined, plan.docsExamined)).toBeLessThan(ROWS / 4);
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
