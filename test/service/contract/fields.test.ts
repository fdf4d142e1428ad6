import { expect } from "vitest";
import { BOOK, ITEM, PROJECT, sample, TASK } from "../../support/driver/kinds.js";
import { collectionOf, trashOf, trashPath } from "../../support/driver/paths.js";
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
    start_date: { year: 2030, month: 1, day: 31 },
    metadata: { $a: { "b.c": [null, 1.5, [], {}] }, list: [], null: null, "": false },
    result: null,
    rank: "0",
    checksum: "18446744073709551615",
    bounty: { currency_code: "EUR", units: "-3", nanos: -5 },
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
  const names = ["story_points", "assignee", "due_time", "work_duration", "rank", "metadata"];
  const cleared = await updateTask(api, {}, ...names);
  expect(names.filter((name) => name in cleared)).toEqual([]);
  const zeros = {
    story_points: 0,
    due_time: "1970-01-01T00:00:00Z",
    work_duration: "0s",
    rank: "0",
  };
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

rule("to set one member of a oneof unsets the others", [TASK], async (api) => {
  const { path, start_date } = await updateTask(api, { review: { reviewer: "Ann" } });
  expect(start_date).toBeUndefined();
  const emptied = await api.update(path, { blocking_task: "" });
  expect([emptied.blocking_task, emptied.review]).toEqual(["", undefined]);
  expect(await api.update(path, {}, { update_mask: ["review"] })).toEqual(emptied);
});

rule(
  "two members of a oneof are refused",
  [TASK],
  async (api) => {
    const both = updateTask(api, { blocking_task: "a", review: { reviewer: "Ann" } });
    expect((await settle(both)).detail).toContain("cannot be set together with review");
  },
  // The binary format cannot say it: the last one wins.
  ["REST"],
);

rule("a member of a Struct in a mask is merged or removed", [TASK], async (api) => {
  const body = { metadata: { $a: { "b.c": null, d: 1 }, unmasked: 1 } };
  const { metadata } = await updateTask(api, body, "metadata.$a", "metadata.list");
  expect(metadata).toEqual({ $a: { d: 1 }, null: null, "": false });
  expect((await updateTask(api, body, "metadata")).metadata).toEqual(body.metadata);
  expect(await outcome(updateTask(api, body, "metadata.$a.d"))).toBe("INVALID");
});

rule("a nested OUTPUT_ONLY field is ignored", [TASK], async (api, kind) => {
  const review = { reviewer: "Ann", approve_time: "2030-01-01T00:00:00Z" };
  const { path } = await api.create(await api.freshPath(kind), { ...sample(kind), review });
  const replaced = await api.update(path, { review }, { update_mask: ["review"] });
  expect(replaced.review).toEqual({ reviewer: "Ann", passcode: "" });
  expect(replaced.etag).toBe((await api.get(`${path}/revisions/1`)).resource.etag);
});

rule("an INPUT_ONLY field is kept, and never shown", [TASK], async (api, kind) => {
  const path = await api.freshPath(kind);
  const secret = `secret of ${path}`;
  const passcode = `secret passcode of ${path}`;
  const body = { title: "a", webhook_secret: secret, review: { reviewer: "Ann", passcode } };
  const created = await api.create(path, body);
  const answers = [
    created,
    await api.update(path, { title: "b", review: { reviewer: "Bob" } }, { update_mask: ["*"] }),
    await api.rollback(`${path}/revisions/1`),
    await api.listAll(`${path}/revisions`),
    await api.list(collectionOf(path)),
    await api.delete(path),
    await api.get(trashPath(path)),
    await api.list(trashOf(path)),
    await api.call("ListTrash", { filter: `original_path == "${path}"` }),
    await api.undelete(trashPath(path)),
  ];
  expect(JSON.stringify(answers)).not.toContain("secret of");
  expect(JSON.stringify(answers)).not.toContain("secret passcode");
  const live = api.server.db.collection("tasks");
  const row = await live.findOne({ uid: created.uid });
  expect(row).toMatchObject({ webhook_secret: secret, review: { reviewer: "Ann", passcode } });

  const revisions = api.server.db.collection("task_revisions").find({ _parent: created.uid });
  expect(JSON.stringify(await revisions.toArray())).toMatch(/^(?!.*secret).*Bob/);

  await api.update(path, {}, { update_mask: ["webhook_secret", "review.passcode"] });
  const cleared = await live.findOne({ uid: created.uid });
  expect(cleared).toMatchObject({ webhook_secret: "", review: { passcode: "" } });
});

rule("an INPUT_ONLY field cannot be filtered or sorted by", [TASK], async (api, kind) => {
  const tasks = collectionOf(await api.freshPath(kind));
  const calls = [
    api.list(tasks, { filter: 'webhook_secret.startsWith("a")' }),
    api.list(tasks, { filter: "has(review.passcode)" }),
    api.list(tasks, { order_by: "review.passcode" }),
    api.list(tasks.replace(/tasks$/, "deleted-tasks"), { filter: 'review.passcode == "a"' }),
    api.list(`${tasks}/-/revisions`, { filter: 'resource.webhook_secret == "a"' }),
  ];
  for (const { detail } of await Promise.all(calls.map(settle))) {
    expect(detail).toContain("is input only");
  }
});

rule("oneofs, wrappers, JSON and unsigned integers can be filtered", [TASK], async (api, kind) => {
  const tasks = collectionOf(await api.freshPath(kind, { alone: true }));
  const bodies = {
    a: { checksum: "18446744073709551615", rank: "0", blocking_task: "", result: "done" },
    b: { checksum: "9223372036854775808", bounty: { units: "5" }, result: [1, "x"] },
    c: { checksum: "7", metadata: { team: "Docs", $n: { "a.b": 2.5 }, on: true, none: null } },
  };
  for (const [id, body] of Object.entries(bodies))
    await api.create(`${tasks}/${id}`, { title: id, ...body });
  const titles = async (options) =>
    (await api.listAll(tasks, options)).map(({ title }) => title).join("");
  const FILTERS = {
    "checksum == 18446744073709551615u": "a",
    "checksum > 9223372036854775807 && checksum < 18446744073709551615u": "b",
    "has(rank) && has(blocking_task)": "a",
    "bounty.units > 1": "b",
    'metadata.team == "Docs"': "c",
    'metadata.team.lowerAscii().startsWith("do") && metadata.on': "c",
    '2 < metadata["$n"]["a.b"]': "c",
    'metadata.team in ["", "x"]': "ab",
    'has(metadata.none) && "team" in metadata && !has(metadata.team.a)': "c",
    'result == "done"': "a",
    '"x" in result && 1 in result': "b",
    "size(result) == 2 || size(metadata) == 4": "bc",
    "has(result)": "ab",
  };
  for (const [filter, expected] of Object.entries(FILTERS)) {
    expect(await titles({ filter }), filter).toBe(expected);
  }
  expect(await titles({ order_by: "checksum", max_page_size: 1 })).toBe("cba");
  const refused = [
    "metadata == result",
    "result > due_time",
    "watchers.exists(w, metadata.a == w)",
  ];
  for (const filter of refused) expect(await outcome(titles({ filter })), filter).toBe("INVALID");
});
