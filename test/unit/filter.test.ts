import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFilter } from "../../src/aep/filter/check.js";
import { taskType } from "./task-type.js";

const parse = (text: string) => parseFilter(taskType, text);

function refusalOf(text: string) {
  try {
    parse(text);
  } catch (error) {
    return error;
  }
}

test("an empty filter is no condition", () => {
  expect(parse(" \n")).toBeUndefined();
});

test.each([
  ["1 < storyPoints", { operator: ">", left: { field: { name: "story_points" } } }],
  ["priority == 2", { right: { value: "HIGH" } }],
  ["done // why", { operator: "==", right: { value: true } }],
  ["title == r'\\d'", { right: { value: "\\d" } }],
  ["cost == -9223372036854775808", { right: { value: -(2n ** 63n) } }],
  ['work_duration > duration("1m0.5s")', { right: { value: { seconds: 60n, nanos: 5e8 } } }],
  [`title == "${"(".repeat(99)}"`, { kind: "compare" }],
  [`${"(".repeat(32)}done${")".repeat(32)}`, { kind: "compare" }],
])("%s is read", (text, condition) => {
  expect(parse(text)).toMatchObject(condition);
});

// ▶ marks the position that the error must give.
test.each([
  ["done && ▶colour == 1", 'no field "colour"'],
  ["done &&\r\n  ▶_id == 1", 'no field "_id"'],
  ['title == "😀é" && ▶colour', 'no field "colour"'],
  ['assignee▶.phone == ""', 'no field "phone"'],
  ["done ▶done", "not CEL: "],
  ['title ▶= "a AND b"', "not CEL; write == for equality."],
  ["cost ▶= 1 AND done", "write == for equality, and && for AND."],
  ["cost >= 1 ▶or NOT done", "write || for OR, and !(…) for NOT."],
  ['title▶:"x"', 'write a.contains("x") for a:"x"'],
  ["assignee▶:*", "write has(a) for a:*."],
  ["title ▶== “War and Peace”", 'write straight quotes (") for curly ones.'],
  ["priority == ▶HIGH", "go in quotes"],
  ['▶cost.lowerAscii() == ""', "expected string"],
  ['title▶.toLowerCase() == ""', "lowerAscii"],
  ["done && ▶title", "expected bool"],
  ["title ▶== 1", "string and number"],
  ['due_time ▶> "2030-01-01T00:00:00Z"', 'write timestamp("…")'],
  ['work_duration ▶> "1s"', 'write duration("…")'],
  ['due_time > timestamp(▶"2030-01-01")', "RFC 3339"],
  ['due_time > timestamp(▶"2030-02-30T00:00:00Z")', "RFC 3339"],
  ['work_duration > duration(▶"1d")', "not a duration"],
  ['work_duration > duration(▶"")', "not a duration"],
  ['priority ▶== "URGENT"', '"LOW", "HIGH"'],
  ['priority ▶> "LOW"', "does not apply"],
  ['watchers ▶== "a"', "does not apply"],
  ['cost in [1, ▶"2"]', "number and string"],
  ["cost == ▶9223372036854775808", "64 bits"],
  ["assignee == ▶null", "has()"],
  ['▶cost.startsWith("1")', "expected string"],
  ["cost ▶+ 1 > 2", "not supported"],
  ['title▶.matches("a")', "not supported"],
  ['watchers▶.all(w, w == "")', "not supported"],
  ['watchers.exists(w, true) && ▶w == ""', 'no field "w"'],
])("%j is refused: %s", (marked, why) => {
  const position = [...marked].indexOf("▶") + 1;
  const error = refusalOf(marked.replace("▶", ""));
  expect(error).toMatchObject({ reason: "INVALID_FILTER", variables: { position } });
  expect(error.message).toContain(`position ${position}:`);
  expect(error.message).toContain(why);
});

test.each([
  ["brackets", `${"(".repeat(33)}done${")".repeat(33)}`, "32"],
  ["a chain of comparisons", `done${" == true".repeat(900)}`, "32"],
  ["a chain of conditionals", `${"done?true:".repeat(800)}true`, /32|not supported/],
  ["bytes, not characters", `title == "${"é".repeat(4096)}"`, "8 KiB"],
  ["loops", "watchers.exists(w, watchers.exists(v, true))", "the element's own"],
  ["searches of a map", 'watchers.exists(w, labels[w] == "")', "the element's own"],
])("the limit on %s is stated", (_, text, limit) => {
  expect(() => parse(text)).toThrow(limit);
});

test("any string of tokens is read, or refused with a position inside it", () => {
  const token = fc.constantFrom(
    ...'title labels watchers assignee cost priority due_time done x 1 -1 0.5 "a" b"a" true null'.split(
      " ",
    ),
    ...'== < && || ! in . , ( ) [ ] { } ? : - size( has( timestamp( duration( .exists(x, .contains( "'.split(
      " ",
    ),
  );
  const survives = fc.property(fc.array(token, { minLength: 1, maxLength: 7 }), (tokens) => {
    const text = tokens.join(" ");
    const error = refusalOf(text);
    if (!error) {
      expect(parse(text)).toHaveProperty("kind");
      return;
    }
    expect(error.reason).toBe("INVALID_FILTER");
    expect(error.variables.position).toBeGreaterThan(0);
    expect(error.variables.position).toBeLessThanOrEqual(text.length + 1);
  });
  fc.assert(survives, { seed: 160, numRuns: 3000 });
});
