import { expect } from "vitest";
import { BOOK, ITEM, PROJECT, sample, TASK } from "../../support/driver/kinds.js";
import { trashPath } from "../../support/driver/paths.js";
import { outcome, settle } from "../../support/driver/refusal.js";
import { useRules } from "./rules.js";

const rule = useRules();

const FULL = {
  Task: {
    title: "\u0000 $title \u{1f4da}",
    priority: "HIGH",
    cost: "-9223372036854775808",
    labels: { "a.b": "dot", $c: "dollar", "": "empty", constructor: "inherited" },
    due_time: "9999-12-31T23:59:59.999Z",
    attachment: "AP/+gA==",
    story_points: 0,
    watchers: ["b", "", "a", "a"],
    assignee: { display_name: "Ann", email: "ann@example.com" },
    progress: 0.25,
    done: true,
    work_duration: "-1.000000001s",
    ticket: "T-1",
  },
  Project: { display_name: "P", budget: "9223372036854775807", labels: { k: "" } },
  Book: {
    isbn: ["1", "2"],
    price: -2147483648,
    published: true,
    edition: 2147483647,
    author: [{ given_name: "", family_name: "Homer" }],
  },
  Item: { book: "no/such/book", condition: "worn", price: 0.1 + 0.2 },
};
const KINDS = [TASK, PROJECT, BOOK, ITEM];

const addFull = async (api, kind) => api.create(await api.freshPath(kind), FULL[kind.name]);

async function updateTask(api, body, ...update_mask) {
  const { path } = await addFull(api, TASK);
  return api.update(path, body, update_mask.length > 0 ? { update_mask } : {});
}

rule("every kind of field lasts through the trash", KINDS, async (api, kind) => {
  const { path } = await addFull(api, kind);
  expect(await api.get(path)).toMatchObject(FULL[kind.name]);
  await api.delete(path);
  expect(await api.get(trashPath(path))).toMatchObject(FULL[kind.name]);
  expect(await api.undelete(trashPath(path))).toMatchObject(FULL[kind.name]);
});

rule("every kind of field lasts through a rollback", [TASK], async (api) => {
  const { path } = await updateTask(api, { title: "bare", ticket: "T-1" }, "*");
  const [, first] = await api.listAll(`${path}/revisions`);
  expect((await api.rollback(first.path)).resource).toMatchObject(FULL.Task);
});

rule("a resource that is sent back as it was read does not change", KINDS, async (api, kind) => {
  const before = await addFull(api, kind);
  expect(await api.update(before.path, before)).toEqual(before);
  expect(await api.update(before.path, before, { update_mask: ["*"] })).toEqual(before);
});

rule("unset differs from zero where a field has presence", [TASK], async (api) => {
  const names = ["story_points", "assignee", "due_time", "work_duration"];
  const cleared = await updateTask(api, {}, ...names);
  expect(names.filter((name) => name in cleared)).toEqual([]);
  const zeros = { story_points: 0, due_time: "1970-01-01T00:00:00Z", work_duration: "0s" };
  expect(await api.update(cleared.path, zeros)).toMatchObject(zeros);
});

rule("a time before 1970 keeps its fraction of a second", [TASK], async (api) => {
  const due_time = "1969-07-20T20:17:40.123Z";
  expect(await updateTask(api, { due_time })).toMatchObject({ due_time });
});

rule("a list is replaced whole", [TASK], async (api) => {
  expect((await updateTask(api, { watchers: ["z"] })).watchers).toEqual(["z"]);
});

rule("a nested path, masked or populated, leaves its siblings", [TASK], async (api) => {
  const wanted = { display_name: "Ann", email: "new" };
  const body = { assignee: { display_name: "Bob", email: "new" } };
  expect((await updateTask(api, body, "assignee.email")).assignee).toEqual(wanted);
  expect((await updateTask(api, { assignee: { email: "new" } })).assignee).toEqual(wanted);
});

rule("a mask that names a message or a map replaces it", [TASK], async (api) => {
  const body = { assignee: { display_name: "", email: "new" }, labels: { only: "one" } };
  const { assignee, labels } = await updateTask(api, body, "assignee", "labels");
  expect({ assignee, labels }).toEqual(body);
});

rule("a map key in a mask is set or removed, and the rest stay", [TASK], async (api) => {
  const body = { labels: { added: "yes", unmasked: "no" } };
  const { labels } = await updateTask(api, body, "labels.added", "labels.`a.b`");
  const { "a.b": removed, ...kept } = FULL.Task.labels;
  expect(labels).toEqual({ ...kept, added: "yes" });
});

rule("an IMMUTABLE field can be repeated, but not changed or cleared", [TASK], async (api) => {
  const { path } = await addFull(api, TASK);
  const changed = { title: "second", ticket: "T-2" };
  const refusal = { outcome: "INVALID", detail: expect.stringContaining("ticket") };
  expect(await settle(api.update(path, changed))).toMatchObject(refusal);
  expect(await settle(api.apply(path, changed))).toMatchObject(refusal);
  expect(await settle(api.update(path, {}, { update_mask: ["ticket"] }))).toMatchObject(refusal);
  expect((await api.update(path, { ...changed, ticket: "T-1" })).title).toBe("second");
});

rule("an enum number with no name is refused", [TASK], async (api, kind) => {
  const call = api.create(await api.freshPath(kind), { ...sample(kind), priority: 9 });
  expect(await outcome(call)).toBe("INVALID");
});
