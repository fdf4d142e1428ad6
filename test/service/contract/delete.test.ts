import { expect } from "vitest";
import { DELETABLE, forced, having, sample } from "../../support/driver/kinds.js";
import { collectionOf, pathsOf, trashOf, trashPath } from "../../support/driver/paths.js";
import { outcome, settle } from "../../support/driver/refusal.js";
import { childOf, growTree, readTree } from "../../support/driver/trees.js";
import { DAY } from "../../support/time.js";
import { useRules } from "./rules.js";

const rule = useRules();

rule("Delete moves the resource to its sibling collection", DELETABLE, async (api, kind) => {
  // A derived sibling has no input-only field, not even an empty one.
  const { path, etag, webhook_secret, ...fields } = await api.add(kind);
  expect(await api.delete(path)).toEqual({});
  const deleted = await api.get(trashPath(path));
  expect(deleted).toMatchObject({
    ...fields,
    path: trashPath(path),
    original_path: path,
    deletion_id: expect.stringMatching(/^[a-z0-9-]+$/),
    deleter: "",
  });
  expect(Date.parse(deleted.expire_time) - Date.parse(deleted.delete_time)).toBe(30 * DAY);
  expect(await api.listAll(trashOf(path))).toContainEqual(deleted);
  expect(pathsOf(await api.listAll(collectionOf(path)))).not.toContain(path);
});

rule("Delete of what never existed is not found", DELETABLE, async (api, kind) => {
  expect(await outcome(api.delete(await api.freshPath(kind)))).toBe("NOT_FOUND");
});

rule("a second Delete never purges", DELETABLE, async (api, kind) => {
  const { path, uid } = await api.add(kind);
  await api.delete(path);
  expect(await outcome(api.delete(path, forced(kind)))).toBe("DELETED");
  expect((await api.get(trashPath(path))).uid).toBe(uid);
});

for (const verb of ["delete", "purge"]) {
  rule(`${verb} needs force when there are live children`, having("child"), async (api, kind) => {
    const { path } = await growTree(api, await api.freshPath(kind));
    const before = await readTree(api, path);
    expect(await outcome(api[verb](path))).toBe("HAS_CHILDREN");
    expect(await readTree(api, path)).toEqual(before);
    expect(await outcome(api[verb](path, { force: true }))).toBe("OK");
  });

  rule(`a child is no obstacle once it is ${verb}d`, having("child"), async (api, kind) => {
    const { path } = await api.add(kind);
    await api.create(childOf(path));
    await api[verb](childOf(path));
    expect(await outcome(api.delete(path))).toBe("OK");
  });
}

rule("a restored child is an obstacle again", having("child"), async (api, kind) => {
  const { path } = await api.add(kind);
  await api.create(childOf(path));
  await api.delete(childOf(path));
  await api.undelete(trashPath(childOf(path)));
  expect(await outcome(api.delete(path))).toBe("HAS_CHILDREN");
});

rule("a call on or below a deleted path says what to restore", DELETABLE, async (api, kind) => {
  const { path } = await growTree(api, await api.freshPath(kind));
  await api.delete(path, forced(kind));
  const { delete_time, expire_time } = await api.get(trashPath(path));
  const calls = [api.get(path)];
  if (kind.has.includes("update")) calls.push(api.update(path, sample(kind)));
  if (kind.has.includes("revisions")) {
    const latest = `${path}/revisions/latest`;
    calls.push(api.list(collectionOf(latest)), api.get(latest), api.rollback(latest));
  }
  if (kind.child) {
    const child = childOf(path);
    const binned = trashPath(childOf(path, "binned"));
    calls.push(api.get(child), api.create(child), api.delete(child), api.purge(child));
    calls.push(api.get(binned), api.undelete(binned), api.delete(binned), api.inspect(child));
    calls.push(api.list(collectionOf(child)), api.list(trashOf(child)));
    calls.push(api.bulkUndelete(trashOf(child), "true"));
  }
  for (const problem of await Promise.all(calls.map(settle))) {
    expect(problem).toMatchObject({ outcome: "DELETED", deleted_path: trashPath(path) });
    expect(Date.parse(problem.delete_time)).toBe(Date.parse(delete_time));
    expect(Date.parse(problem.expire_time)).toBe(Date.parse(expire_time));
  }
});

rule("Inspect follows an ID through its states", DELETABLE, async (api, kind) => {
  const path = await api.freshPath(kind);
  expect(await api.inspect(path)).toEqual({ state: "ABSENT", deleted_paths: [] });
  await api.create(path);
  expect(await api.inspect(path)).toEqual({ state: "ACTIVE", deleted_paths: [] });
  await api.delete(path);
  const deleted_paths = [trashPath(path)];
  expect(await api.inspect(path)).toEqual({ state: "DELETED", deleted_paths });
  await api.create(path);
  expect(await api.inspect(path)).toEqual({ state: "ACTIVE", deleted_paths });
});

rule("Inspect finds nothing under a parent that never was", having("child"), async (api, kind) => {
  expect((await api.inspect(childOf(await api.freshPath(kind)))).state).toBe("ABSENT");
});

rule("Purge of what never existed is not found", DELETABLE, async (api, kind) => {
  expect(await outcome(api.purge(await api.freshPath(kind)))).toBe("NOT_FOUND");
});
