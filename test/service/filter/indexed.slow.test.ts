/** Indexed fields, and rows hidden under deleted parents, against a sort in memory. */

import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { pathsOf } from "../../support/driver/paths.js";
import { serveHttp } from "../../support/http.js";
import { listAll, SEED } from "./fixtures.js";

const http = serveHttp();

const LONG = ["é".repeat(256), "\u{10ffff}".repeat(256), `${"é".repeat(255)}\ud7ff`];
const TITLES = [
  "",
  "a",
  "é".repeat(255),
  "\uffff",
  "😀",
  ...LONG.flatMap((one) => [one, `${one}b`, `${one}a`]),
];
const book = fc.record({
  title: fc.constantFrom(...TITLES),
  price: fc.integer({ min: -2, max: 2 }),
});

beforeAll(async () => {
  for (const [index, id] of ["a", "b", "gone"].entries()) {
    const books = `${await http.create("/publishers", {}, id)}/books`;
    const bodies = fc.sample(book, { seed: SEED + index, numRuns: 44 });
    const paths = await Promise.all(bodies.map((body, n) => http.create(books, body, `r${n}`)));
    await Promise.all(paths.slice(30).map((path) => http.ok("DELETE", path)));
  }
  await http.ok("DELETE", "/publishers/gone?force=true");
  // As in rows that were stored before the proto gained these fields.
  for (const table of ["books", "deleted_books"]) {
    await http.server.db
      .collection(table)
      .updateMany({ _name: /[27]$/ }, { $unset: { title: "", price: "" } });
  }
});

const COMPARE = {
  price: (a, b) => a - b,
  title: (a, b) =>
    Buffer.compare(...[a, b].map((text) => Buffer.from([...text].slice(0, 256).join("")))),
};

const LISTS = ["a/books", "-/books", "a/deleted-books", "-/deleted-books"].map(
  (end) => `/publishers/${end}`,
);

test.for(LISTS)("%s has one order, whichever way it is paged and filtered", async (list) => {
  // Every row has this edition, which has no index: so this is the order of the keys.
  const byKey = await listAll(http, list, { order_by: "edition" });
  const query = fc.record({
    fields: fc.shuffledSubarray(["price", "title"], { minLength: 1 }),
    descending: fc.tuple(fc.boolean(), fc.boolean()),
    max_page_size: fc.integer({ min: 3, max: 12 }),
    least: fc.constantFrom(undefined, undefined, 0, 1),
  });
  const agrees = fc.asyncProperty(query, async ({ fields, descending, max_page_size, least }) => {
    const order_by = fields.map((name, n) => (descending[n] ? `-${name}` : name)).join();
    const filter = least === undefined ? "" : `price >= ${least}`;
    const compare = (a, b) =>
      fields
        .map((name, n) => COMPARE[name](a[name], b[name]) * (descending[n] ? -1 : 1))
        .find(Boolean) ?? 0;
    const expected = byKey.filter(({ price }) => !(price < least)).toSorted(compare);
    expect(pathsOf(await listAll(http, list, { order_by, filter, max_page_size }))).toEqual(
      pathsOf(expected),
    );
  });
  await fc.assert(agrees, { seed: SEED, numRuns: 14, endOnFailure: true });
});

test("long runs of hidden rows change no page, in the trash and the history either", async () => {
  const ids = Array.from({ length: 700 }, (_, n) => `r2-${n}`);
  await http.create("/publishers", {}, "big");
  const hidden = await Promise.all(ids.map((id) => http.create("/publishers/big/books", {}, id)));
  await Promise.all(hidden.slice(350).map((path) => http.ok("DELETE", path)));
  await http.create("/publishers/b/books", {}, "newest");
  await http.ok("DELETE", "/publishers/a/books/r0");
  const lists = [
    ["/publishers/-/books", {}],
    ["/publishers/-/books", { order_by: "price" }],
    ["/publishers/-/deleted-books", {}],
    ["/publishers/-/books/-/revisions", {}],
  ];
  const readAll = (options) =>
    Promise.all(
      lists.map(async ([list, query]) =>
        pathsOf(await listAll(http, list, { ...query, ...options })),
      ),
    );
  const expected = (await readAll({})).map((paths) =>
    paths.filter((path) => !path.includes("/big/")),
  );
  await http.ok("DELETE", "/publishers/big?force=true");
  expect(await readAll({ max_page_size: 7 })).toEqual(expected);
  expect(await readAll({ skip: 20 })).toEqual(expected.map((paths) => paths.slice(20)));
});

test("an order may end in -path, against the index's own way with ties", async () => {
  const list = (query) => listAll(http, "/publishers/b/books", query);
  const expected = (await list({})).reverse().sort((a, b) => a.price - b.price);
  expect(await list({ order_by: "price,-path", max_page_size: 3 })).toEqual(expected);
});
