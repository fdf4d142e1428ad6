import fc from "fast-check";
import { expect, test } from "vitest";
import {
  checkId,
  DELETED_ID,
  formatPath,
  matchPath,
  parsePath,
  parseWildcardParent,
} from "../../src/aep/paths.js";

const BOOKS = ["publishers", "books"];
const anyId = fc.stringMatching(/^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/);

test.each(["a", "0", "a--b", "a".repeat(63)])("the ID %s is accepted", (id) => {
  expect(checkId(id)).toBe(id);
});

test.each(["", "-", "-a", "a-", "A", "a_b", "a.b", "a/b", "é", "a\n", " a", "a".repeat(64)])(
  "the ID %j is refused with the rule",
  (id) => expect(() => checkId(id)).toThrow("1 to 63 lowercase letters"),
);

test.each(
  Object.entries({
    nothing: "",
    "an empty ID": "publishers//books/emma",
    "another collection": "shops/a/books/emma",
    "a leading slash": "/publishers/a/books/emma",
    "a trailing slash": "publishers/a/books/emma/",
    "a parent": "publishers/a",
    "a child": "publishers/a/books/emma/editions/first",
    "a wildcard": "publishers/-/books/emma",
    "a deletion": "publishers/a/books/emma.1",
  }),
)("a book's path cannot be %s", (_, path) => {
  expect(() => parsePath(BOOKS, path)).toThrow("publishers/{id}/books/{id}");
});

test("a parent may have wildcards, and a top-level one must be empty", () => {
  expect(parseWildcardParent(BOOKS, "publishers/-/books/a")).toEqual(["-", "a"]);
  expect(parseWildcardParent([], "")).toEqual([]);
  expect(() => parseWildcardParent([], "publishers/a")).toThrow("be empty");
  expect(() => parseWildcardParent(BOOKS, "publishers/--/books/a")).toThrow("parent");
});

test("only the last ID of a deleted path may name a deletion, and only one", () => {
  const match = (path: string) => matchPath(BOOKS, path, { last: DELETED_ID });
  expect(match("publishers/a/books/b.1")).toEqual(["a", "b.1"]);
  for (const ids of ["a.1/books/b", "a/books/b.", "a/books/.1", "a/books/b.1.2"])
    expect(match(`publishers/${ids}`)).toBeUndefined();
});

test("parsing undoes formatting", () => {
  const roundTrip = fc.property(fc.tuple(anyId, anyId), (ids) => {
    expect(parsePath(BOOKS, formatPath(BOOKS, ids))).toEqual(ids);
  });
  fc.assert(roundTrip, { seed: 122 });
});
