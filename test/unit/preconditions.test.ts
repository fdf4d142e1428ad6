import fc from "fast-check";
import { expect, test } from "vitest";
import { checkWrite, parsePreconditions } from "../../src/aep/preconditions.js";

const parse = (headers) => parsePreconditions((name) => headers[name]);

function allows(headers, etag: string | undefined): boolean {
  const preconditions = parse(headers);
  try {
    checkWrite(preconditions, etag);
    return true;
  } catch (error) {
    expect(error).toMatchObject({ code: "FAILED_PRECONDITION", status: 412 });
    return false;
  }
}

test.each([
  [{}, true, true],
  [{ "if-match": "*" }, true, false],
  [{ "if-match": '"a"' }, true, false],
  [{ "if-match": '"b"' }, false, false],
  [{ "if-match": '"b" , "a",' }, true, false],
  [{ "if-match": 'W/"a"' }, false, false],
  [{ "if-none-match": " * " }, false, true],
  [{ "if-none-match": '"b"' }, true, true],
  [{ "if-none-match": '"b", W/"a"' }, false, true],
  [{ "if-match": '"a"', "if-none-match": '"a"' }, false, false],
])('%j allows a write to "a": %s, and to nothing: %s', (headers, ifPresent, ifAbsent) => {
  expect([allows(headers, '"a"'), allows(headers, undefined)]).toEqual([ifPresent, ifAbsent]);
});

test("a weak If-Match is told to send the body's etag, since reading again would not help", () => {
  const check = (text: string) => () => checkWrite(parse({ "if-match": text }), '"a"');
  expect(check('W/"a"')).toThrow(/weak.*etag field of the body/);
  expect(check('"b"')).toThrow("read the resource again");
});

test.each(["", "a", '"a', '"a", b', '*, "a"', 'w/"a"', '"a b"'])("%j is malformed", (text) => {
  for (const name of ["if-match", "if-none-match"])
    expect(() => parse({ [name]: text })).toThrow("double quotes");
});

test.each(["if-modified-since", "if-unmodified-since"])("%s is refused", (name) => {
  expect(() => parse({ [name]: "Thu, 31 Jan 2030 14:00:00 GMT" })).toThrow(name);
});

test("a list gives its tags, though they hold commas and stars", () => {
  const tags = fc.array(fc.stringMatching(/^(W\/)?"[a,*W/]{0,5}"$/), { minLength: 1 });
  const parses = fc.property(tags, (all) => {
    expect(parse({ "if-match": all.join(", ") }).ifMatch).toEqual(all);
  });
  fc.assert(parses, { seed: 154 });
});
