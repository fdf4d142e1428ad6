import fc from "fast-check";
import { expect, test } from "vitest";
import { parseQuery, percentDecode, splitUrl } from "../../src/rest/request/url.js";

test.each([
  ["/a", "/a", ""],
  ["/a?b=c?d", "/a", "b=c?d"],
  ["/a%3Fb?", "/a%3Fb", ""],
  ["HTTP://localhost:8080/a?b", "/a", "b"],
  ["/http://a/b", "/http://a/b", ""],
])("%s has the path %s and the query %j", (url, path, query) => {
  expect(splitUrl(url)).toEqual({ path, query });
});

test.each([
  ["a+b", "a+b"],
  ["%2541", "%41"],
  ["%c3%A9", "é"],
  ["\xc3\xa9", "é"],
])("%j decodes to %j", (text, decoded) => {
  expect(percentDecode(text)).toBe(decoded);
});

test.each(["%", "%4", "%zz", "%E9", "\xe9", "%C0%AF", "%ED%A0%80"])(
  "%j does not decode",
  (text) => {
    expect(() => percentDecode(text)).toThrow("UTF-8");
  },
);

test.each([
  ["&&", {}],
  ["a", { a: [""] }],
  ["a=b==c", { a: ["b==c"] }],
  ["a=1+2%2B3;b=4", { a: ["1 2+3;b=4"] }],
  ["a=1&%61=2", { a: ["1", "2"] }],
])("the query %j is %j", (query, parameters) => {
  expect(Object.fromEntries(parseQuery(query))).toEqual(parameters);
});

test("reads whatever URLSearchParams writes", () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }));
  const roundTrip = fc.property(fc.array(fc.tuple(text, text)), (pairs) => {
    const sent = new URLSearchParams(pairs);
    const expected = new Map(pairs.map(([name]) => [name, sent.getAll(name)]));
    expect(parseQuery(sent.toString())).toEqual(expected);
  });
  fc.assert(roundTrip, { seed: 3986 });
});
