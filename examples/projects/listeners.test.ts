import assert from "node:assert/strict";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { startApi } from "aep-bookstore/testing";
import { api } from "./api.js";
import { keepFiles, TitleIndex } from "./listeners.js";

const folder = mkdtempSync(join(tmpdir(), "projects-"));
const index = new TitleIndex();
const listeners = { files: keepFiles(folder), index: index.hear };
const server = await startApi({ ...api, listeners }, { tokens: false });
after(() => server.stop().then(() => rmSync(folder, { recursive: true })));

async function call(method: string, path: string, json?: object) {
  const response = await fetch(`${server.httpUrl}/${path}`, { method, body: JSON.stringify(json) });
  assert.ok(response.ok, `${method} ${path}`);
  return JSON.parse((await response.text()) || "{}");
}

/** A listener hears of a change after its call is answered. */
async function until(holds: () => boolean): Promise<void> {
  for (let tries = 0; !holds(); tries++) await sleep(50, assert.ok(tries < 1000, String(holds)));
}

/** Its title is the ID of its project. */
async function addTask(title: string, id = "t") {
  await call("PUT", `projects/${title}`, { display_name: title });
  const { path, uid } = await call("POST", `projects/${title}/tasks?id=${id}`, { title });
  const hasFile = () => existsSync(join(folder, uid));
  const isFound = () => index.find(title).includes(path);
  await until(() => hasFile() && isFound());
  return { path, hasFile, isFound };
}

test("a file survives a delete and an undelete, and goes on a purge", async () => {
  const { path, hasFile, isFound } = await addTask("a");
  await call("DELETE", path);
  // A project's changes arrive in order, so this one's file shows that the delete has been heard.
  await addTask("a", "later");
  assert.deepEqual([hasFile(), isFound()], [true, false]);
  await call("POST", "projects/a/deleted-tasks/t:undelete");
  await until(isFound);
  assert.ok(hasFile());
  await call("POST", `${path}:purge`);
  await until(() => !hasFile() && !isFound());
});

test("a file goes with its project", async () => {
  const { hasFile, isFound } = await addTask("b");
  await call("DELETE", "projects/b?force=true");
  await until(() => !isFound());
  await call("POST", "deleted-projects/b:undelete");
  await until(isFound);
  assert.ok(hasFile());
  await call("POST", "projects/b:purge", { force: true });
  await until(() => !hasFile() && !isFound());
});

test("a file goes when its task expires", async () => {
  const { path, hasFile } = await addTask("c");
  await call("DELETE", path);
  server.advanceClock(31 * 24 * 3600 * 1000);
  await until(() => !hasFile());
});
