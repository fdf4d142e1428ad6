import { beforeAll, describe, expect, test } from "vitest";
import { expectProblem, serveHttp } from "../../support/http.js";
import { projects } from "../../support/server.js";

const http = serveHttp({}, projects);
const TASKS = "/projects/p/tasks";
beforeAll(() => http.create("/projects", { display_name: "P" }, "p"));

const stored = async (fields) =>
  http.ok("GET", await http.create(TASKS, { title: "t", ...fields }));

describe("values", () => {
  test("zero values are written out, and unset optional ones left out", async () => {
    const { path, uid, etag, create_time, update_time, ...own } = await stored({});
    const empty = { labels: {}, watchers: [], attachment: "", ticket: "", creator: "", owner: "" };
    const zeros = { priority: "PRIORITY_UNSPECIFIED", cost: "0", progress: 0, done: false };
    expect(own).toEqual({ title: "t", ...empty, ...zeros, checksum: "0" });
  });

  test("lowerCamelCase comes back as snake_case", async () => {
    const task = await stored({ storyPoints: 3, assignee: { displayName: "A" } });
    expect(task).toMatchObject({ story_points: 3, assignee: { display_name: "A" } });
  });

  test.each([
    ["title", " a+b %20 /?#&= \"'\\ \r\n\t\0 $where \u2028 😀 e\u0301 "],
    ["title", "\uFEFFstarts with a mark, and holds \uFFFD"],
    ["cost", "9223372036854775807"],
    ["cost", "-9223372036854775808"],
    ["story_points", 0],
    ["story_points", -2147483648],
    ["progress", 0.1],
    ["progress", "NaN"],
    ["progress", "-Infinity"],
    ["attachment", "AP/+gA=="],
    ["due_time", "0001-01-01T00:00:00.000Z"],
    ["due_time", "9999-12-31T23:59:59.999Z"],
    ["work_duration", "-0.000000001s"],
    ["watchers", ["", "a", "a"]],
    ["labels", JSON.parse('{"": "", "a.b": "$c", "$d": "e", "__proto__": "f", "\\u0000": "g"}')],
  ])("%s keeps %j", async (name, value) => {
    expect((await stored({ [name]: value }))[name]).toEqual(value);
  });

  test.each([
    ["cost", 12, "12"],
    ["story_points", "12", 12],
    ["progress", "1e-2", 0.01],
    ["priority", 2, "HIGH"],
    ["attachment", "AP_-gA", "AP/+gA=="],
    ["due_time", "2030-01-01T01:30:00.123456+02:00", "2029-12-31T23:30:00.123Z"],
    ["due_time", "2028-02-29t00:00:00z", "2028-02-29T00:00:00.000Z"],
    ["done", null, false],
  ])("%s reads %j as %j", async (name, value, shown) => {
    expect((await stored({ [name]: value }))[name]).toEqual(shown);
  });

  const refused = {
    title: [1, true, ["a"], {}],
    done: ["true", 1],
    story_points: [1.5, 2 ** 31, "", "0x10", "1,000", true],
    cost: [2 ** 53, "9223372036854775808", "", " ", "0b1", 0.5],
    progress: [1e39, "nan", "0x10", "1,5"],
    priority: ["URGENT", "high", 7],
    attachment: ["!!", 1],
    due_time: ["2030-01-31", "2030-01-31T14:00:00", "2030-02-30T00:00:00Z", 0],
    work_duration: ["1h", "1sec", 1],
    watchers: ["a", [1], [null]],
    labels: [[], { a: 1 }],
    assignee: ["a", [], { phone: "1" }],
    colour: ["red", null],
    constructor: [{}],
  };
  const cases = Object.entries(refused).flatMap(([name, all]) => all.map((one) => [name, one]));

  test.each(cases)("%s refuses %j by name, and stores nothing", async (name, value) => {
    const answer = await http.send("POST", `${TASKS}?id=refused`, { title: "t", [name]: value });
    expectProblem(answer, 400, name);
    expectProblem(await http.send("GET", `${TASKS}/refused`), 404);
  });

  test("every mistake is reported at once, with its full path", async () => {
    const body = { assignee: { email: 1 }, watchers: ["a", 2], story_points: 1, storyPoints: 2 };
    const { json } = await http.send("POST", TASKS, body);
    const fields = json.violations.map(({ field }) => field);
    expect(fields).toEqual(["assignee.email", "watchers[1]", "storyPoints"]);
  });
});

describe("changing a task", () => {
  const assignee = { display_name: "A", email: "a@example.com" };
  const labels = { a: "1", "b.`c`,d": "2" };
  const due_time = "2030-01-01T00:00:00.000Z";
  const full = { cost: "5", done: true, story_points: 3, watchers: ["x", "y"], ticket: "T-1" };
  const createFull = () => stored({ ...full, assignee, labels, due_time, work_duration: "1s" });
  const MERGE_PATCH = { "content-type": "application/merge-patch+json" };

  async function expectChange(method: string, query: string, body, changed, headers?) {
    const before = await createFull();
    const after = await http.ok(method, `/${before.path}${query}`, body, headers);
    const { etag, update_time } = after;
    expect(after).toEqual({ ...before, ...changed, etag, update_time });
    expect(await http.ok("GET", `/${before.path}`)).toEqual(after);
    expect(etag === before.etag).toBe(Object.keys(changed).length === 0);
  }

  test.each([
    [{}, {}],
    [{ labels: {}, assignee: {} }, {}],
    [{ uid: "mine", create_time: due_time, etag: null }, {}],
    [
      { cost: 0, done: false, storyPoints: 0 },
      { cost: "0", done: false, story_points: 0 },
    ],
    [
      { cost: null, watchers: null, labels: null },
      { cost: "0", watchers: [], labels: {} },
    ],
    [
      { story_points: null, due_time: null, assignee: null },
      { story_points: undefined, due_time: undefined, assignee: undefined },
    ],
    [{ watchers: ["z"] }, { watchers: ["z"] }],
    [{ work_duration: "0s" }, { work_duration: "0s" }],
    [{ assignee: { displayName: "B" } }, { assignee: { ...assignee, display_name: "B" } }],
    [{ assignee: { email: null } }, { assignee: { ...assignee, email: "" } }],
    [{ labels: { a: "", "*": "3", "": "4" } }, { labels: { ...labels, a: "", "*": "3", "": "4" } }],
    [{ labels: { "b.`c`,d": null, absent: null } }, { labels: { a: "1" } }],
  ])("the merge patch %j changes %j", async (patch, changed) => {
    await expectChange("PATCH", "", patch, changed, MERGE_PATCH);
    await expectChange("PATCH", "", patch, changed);
  });

  test.each([
    ["update_mask=cost", { cost: "6" }],
    ["updateMask=storyPoints,cost", { cost: "6", story_points: undefined }],
    ["update_mask=cost&update_mask=done", { cost: "6", done: false }],
    ["update_mask=labels", { labels: { z: "9" } }],
    ["update_mask=labels.z,labels.`b.``c``,d`", { labels: { a: "1", z: "9" } }],
    ["update_mask=assignee.email", { assignee: { ...assignee, email: "" } }],
    ["update_mask=", { cost: "6", done: false, labels: { ...labels, z: "9" } }],
  ])("?%s overrides the patch's own mask", async (query, changed) => {
    await expectChange("PATCH", `?${query}`, { cost: 6, done: false, labels: { z: "9" } }, changed);
  });

  test.each(["", "?update_mask="])("PUT%s keeps absent fields, and replaces objects", (query) => {
    const body = { done: false, labels: { z: "9" }, assignee: { email: "e" } };
    return expectChange("PUT", query, body, {
      ...body,
      assignee: { display_name: "", email: "e" },
    });
  });

  test.each(["PATCH", "PUT"])("what GET gave can be sent back with %s", async (method) => {
    const task = await createFull();
    expect(await http.ok(method, `/${task.path}`, task)).toEqual(task);
  });

  test.each([
    [{ title: null }, "title"],
    [{ ticket: "T-2" }, "ticket"],
    [{ colour: null }, "colour"],
  ])("a patch with %j changes nothing at all", async (patch, name) => {
    const task = await createFull();
    expectProblem(await http.send("PATCH", `/${task.path}`, { cost: 6, ...patch }), 400, name);
    expect(await http.ok("GET", `/${task.path}`)).toEqual(task);
  });
});
