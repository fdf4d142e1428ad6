import fc from "fast-check";
import { expect, test } from "vitest";
import { parseOrderBy } from "../../src/aep/order-by.js";
import { dotted, taskType } from "./task-type.js";

const termsOf = (text: string) =>
  parseOrderBy(taskType, text).map((one) => (one.descending ? "-" : "") + dotted(one));

const SORTABLE = "title,priority,cost,due_time,story_points,progress,done,path,assignee.email";

test("terms keep their order and direction, whatever the spaces between them", () => {
  const names = fc.shuffledSubarray(SORTABLE.split(","), { maxLength: 8 });
  const parses = fc.property(
    names,
    fc.nat(),
    fc.constantFrom(",", ", ", " ,"),
    (all, bits, comma) => {
      const terms = all.map((name, index) => ((bits >> index) & 1 ? `-${name}` : name));
      expect(termsOf(` ${terms.join(comma)}`)).toEqual(terms);
    },
  );
  fc.assert(parses, { seed: 132 });
});

test("lowerCamelCase names the same field", () => {
  expect(termsOf("-dueTime,assignee.displayName")).toEqual(["-due_time", "assignee.display_name"]);
});

test.each([
  ["title desc", '"a,-b"'],
  ["title,", "unknown field"],
  ["--title", "unknown field"],
  ["_id", "unknown field"],
  ["labels.a", "unknown field"],
  ["due_time,-dueTime", "twice"],
  ["watchers", "cannot sort"],
  ["labels", "cannot sort"],
  ["assignee", "cannot sort"],
  [SORTABLE, "at most 8"],
])("%j is refused: %s", (text, why) => {
  expect(() => termsOf(text)).toThrow(why);
});
