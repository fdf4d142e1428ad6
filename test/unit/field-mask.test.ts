import fc from "fast-check";
import { expect, test } from "vitest";
import { applyMask, checkMask, populatedFields, quoteMapKey } from "../../src/aep/field-mask.js";
import { emptyMessage } from "../../src/aep/fields.js";
import { dotted, taskType } from "./task-type.js";

const task = (fields = {}) => ({ ...emptyMessage(taskType), ...fields });
const mask = (...paths: string[]) => checkMask(taskType, paths);

test.each([
  [["title", "title"], ["title"]],
  [["assignee.displayName"], ["assignee.display_name"]],
  [["uid", "path", "done"], ["done"]],
])("the mask %j means %j", (paths, meant) => {
  expect(mask(...paths).map(dotted)).toEqual(meant);
});

test("* means every field that a caller can write", () => {
  const names = mask("*").map(dotted);
  expect(names).toEqual(expect.arrayContaining(["title", "labels", "assignee"]));
  expect(names).not.toContain("etag");
});

test.each([
  ...["", "colour", "title.", ".title", "title.length", "assignee.phone", "assignee.*"],
  ...["watchers.0", "watchers[0]", "due_time.seconds", "constructor", "*,title"],
])("the mask %j is refused", (text) => {
  expect(() => mask(...text.split(","))).toThrow("update_mask");
});

test("no mask means the populated fields, an optional zero among them", () => {
  const assignee = { displayName: "", email: "e" };
  const populated = populatedFields(
    taskType,
    task({ title: "t", storyPoints: 0, uid: "u", assignee }),
  );
  expect(populated.map(dotted)).toEqual(["title", "story_points", "assignee.email"]);
});

test("a nested path keeps its neighbours, and changes neither argument", () => {
  const target = task({ title: "old", assignee: { displayName: "A", email: "a" } });
  const source = task({ title: "new", assignee: { displayName: "B", email: "b" } });
  const before = structuredClone([target, source]);
  expect(applyMask(target, source, mask("assignee.email"))).toEqual({
    ...target,
    assignee: { displayName: "A", email: "b" },
  });
  expect([target, source]).toEqual(before);
});

test("masking map keys sets or removes exactly those, whatever characters they hold", () => {
  const key = fc.string({ unit: fc.constantFrom(..."a.`*,\n"), maxLength: 3 });
  const labels = fc.array(fc.tuple(key, fc.string())).map((entries) => new Map(entries));
  const merges = fc.property(labels, labels, fc.array(key), (old, sent, keys) => {
    const expected = new Map(old);
    for (const one of keys) {
      if (sent.has(one)) expected.set(one, sent.get(one));
      else expected.delete(one);
    }
    const paths = mask(...keys.map((one) => `labels.${quoteMapKey(one)}`));
    const merged = applyMask(task({ labels: old }), task({ labels: sent }), paths);
    expect(merged.labels).toEqual(expected);
  });
  fc.assert(merges, { seed: 161, numRuns: 300 });
});
