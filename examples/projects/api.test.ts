import assert from "node:assert/strict";
import { after, test } from "node:test";
import { startApi } from "aep-bookstore/testing";
import { api } from "./api.js";

const server = await startApi(api);
after(() => server.stop());

/** Takes a line such as `GET projects/a`. A refusal has a `reason`. */
function callerWith(token: string) {
  return async (line: string, json?: object) => {
    const [method, path] = line.split(" ");
    const headers = { authorization: `Bearer ${token}` };
    const body = json && JSON.stringify(json);
    const response = await fetch(`${server.httpUrl}/${path}`, { method, headers, body });
    const answer = JSON.parse((await response.text()) || "{}");
    return response.ok ? answer : { reason: answer.type.replace(/.*\//, "") };
  };
}

const operator = callerWith(await server.token({ scopes: ["operator", "write", "purge"] }));

async function newTenant(project: string) {
  await operator(`POST projects?id=${project}`, { display_name: project });
  return callerWith(await server.token({ sub: "editor", project }));
}

test("a task knows its creator, and is hidden from other tenants", async () => {
  const [call, neighbour] = [await newTenant("a"), await newTenant("b")];
  await call("POST projects/a/tasks?id=t", { title: "Plan", creator: "someone-else" });

  assert.deepEqual(await call("GET projects/a/tasks/t?read_mask=creator"), { creator: "editor" });
  assert.deepEqual(await neighbour("GET projects/a/tasks/t"), { reason: "OUTSIDE_TENANT" });
});

test("an email is unique, also when its member comes back", async () => {
  const call = await newTenant("c");
  const add = (id: string) => call(`POST projects/c/members?id=${id}`, { email: "x@example.com" });
  await add("first");
  assert.equal((await add("second")).reason, "DUPLICATE_VALUE");

  await call("DELETE projects/c/members/first");
  assert.equal((await add("second")).email, "x@example.com");
  const undelete = await call("POST projects/c/deleted-members/first:undelete");
  assert.equal(undelete.reason, "DUPLICATE_VALUE");
});

test("a task's owner is always a member", async () => {
  const call = await newTenant("d");
  const addTask = () => call("POST projects/d/tasks?id=t", { title: "Plan", owner: "m" });
  assert.equal((await addTask()).reason, "NO_SUCH_OWNER");

  await call("POST projects/d/members?id=m", {});
  await addTask();
  assert.equal((await call("DELETE projects/d/members/m")).reason, "OWNS_TASKS");

  await call("DELETE projects/d/tasks/t");
  await call("DELETE projects/d/members/m");
  assert.equal((await call("POST projects/d/deleted-tasks/t:undelete")).reason, "NO_SUCH_OWNER");
});

test("the settings limit the tasks, however many callers race", async () => {
  const call = await newTenant("e");
  await call("PATCH projects/e/settings", { max_task_count: 3 });
  const add = (done: boolean) => call("POST projects/e/tasks", { title: "Plan", done });
  await add(true);
  await Promise.all(Array.from({ length: 10 }, () => add(false)));

  assert.deepEqual(await call("GET projects/e/tasks:count"), { open_count: 2, done_count: 1 });
});

test("a transfer changes both tasks or neither", async () => {
  const call = await newTenant("f");
  await call("POST projects/f/tasks?id=x", { title: "Plan", cost: 10 });
  await call("POST projects/f/tasks?id=y", { title: "Build" });
  const transfer = (id: string) =>
    call("POST projects/f/tasks/x:transfer-cost", { target: `projects/f/tasks/${id}`, amount: 4 });

  assert.equal((await transfer("absent")).reason, "NO_SUCH_TASK");
  const { source, target } = await transfer("y");
  assert.deepEqual([source.cost, target.cost], ["6", "4"]);
});
