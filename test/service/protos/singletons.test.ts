/** A singleton, `read_mask`, and a retention of a resource's own: all of examples/projects. */

import { expect } from "vitest";
import { newAuthor, undo } from "../../support/driver/history.js";
import { PROJECT, TASK } from "../../support/driver/kinds.js";
import { collectionOf, trashPath } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { entries, under } from "../../support/driver/trash.js";
import { projects } from "../../support/server.js";
import { DAY, eventually } from "../../support/time.js";
import { useRules } from "../contract/rules.js";
import { transfersOf } from "../transfer/commands.js";

const rule = useRules();

async function newProject(api) {
  const { path } = await api.add(PROJECT);
  const settings = `${path}/settings`;
  const limit = async () => (await api.call("GetSettings", { path: settings })).max_task_count;
  const setLimit = (max_task_count, options) =>
    api.call("UpdateSettings", { path: settings, settings: { max_task_count }, ...options });
  return { path, limit, setLimit };
}

rule("a singleton exists with its parent, and goes and returns with it", [PROJECT], async (api) => {
  const { path, limit, setLimit } = await newProject(api);
  expect(await limit()).toBe(0);
  await setLimit(7);
  await api.delete(path);
  expect(await outcome(limit())).toBe("DELETED");
  await api.undelete(trashPath(path));
  expect(await limit()).toBe(7);
  await api.delete(path);
  await api.create(path);
  expect(await limit()).toBe(0);
});

rule("a singleton is erased with its parent", [PROJECT], async (api) => {
  const { path, setLimit } = await newProject(api);
  const { uid } = await api.get(path);
  await setLimit(7);
  const stored = () => api.server.db.collection("settings").countDocuments({ _parent: uid });
  expect(await stored()).toBe(1);
  await api.purge(path);
  await eventually(async () => expect(await stored()).toBe(0));
});

rule("a singleton's update is undone, exported and imported", [PROJECT], async (api) => {
  const { path, limit, setLimit } = await newProject(api);
  const { options, filter } = newAuthor();
  await setLimit(7, options);
  const { exported, imported } = transfersOf(projects);
  const { stdout } = await exported(api.server, { under: path });
  expect((await undo(api, filter)).counts).toEqual([1, 0, 0]);
  expect(await limit()).toBe(0);

  await api.purge(path);
  await eventually(async () => expect((await imported(api.server, stdout)).code).toBe(0));
  expect(await limit()).toBe(7);
});

rule("read_mask names what a Get and a List return", [TASK], async (api, kind) => {
  const path = await api.freshPath(kind, { alone: true });
  await api.create(path, { title: "t", done: true, labels: { a: "1", b: "2" } });
  const { httpUrl } = api.server;
  const read = async (url) => (await fetch(`${httpUrl}/${url}`)).json();
  expect(await read(`${path}?read_mask=title,labels.a`)).toEqual({
    title: "t",
    labels: { a: "1" },
  });
  expect((await read(`${collectionOf(path)}?read_mask=done`)).results).toEqual([{ done: true }]);
  expect((await read(`${path}?read_mask=titel`)).detail).toContain("titel");
  expect(await api.get(path, { read_mask: "title" })).toMatchObject({ title: "t", done: false });
});

rule(
  "a resource's own retention holds, but not past its deleted parent's",
  [PROJECT],
  async (api) => {
    const { path: parent } = await api.add(PROJECT);
    const { path } = await api.call("CreateMember", { parent, id: "m", member: {} });
    await api.call("DeleteMember", { path });
    await api.delete(parent);
    const [project, member] = await entries(api, under(parent));
    expect(Date.parse(member.expire_time) - Date.parse(member.delete_time)).toBe(90 * DAY);
    expect(member.effective_expire_time).toBe(project.expire_time);
  },
);
