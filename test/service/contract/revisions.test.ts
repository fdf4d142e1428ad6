import { expect } from "vitest";
import { having, sample } from "../../support/driver/kinds.js";
import { pathsOf, trashPath } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { useRules } from "./rules.js";

const KEPT = 4;
const rule = useRules({ revisions: KEPT });

const KINDS = having("revisions");

const historyOf = (api, path) => api.listAll(`${path}/revisions`);
const resourcesOf = (revisions) => revisions.map(({ resource }) => resource);

/** A resource and each of its changes, newest first. */
async function addChanged(api, kind, changes = 1) {
  const versions = [await api.add(kind)];
  const [{ path }] = versions;
  for (let n = 1; n <= changes; n++)
    versions.unshift(await api.update(path, sample(kind, `v${n}`)));
  return { path, versions, revisions: await historyOf(api, path) };
}

rule("Create and each change commit a revision, newest first", KINDS, async (api, kind) => {
  const { versions, revisions } = await addChanged(api, kind, 2);
  expect(resourcesOf(revisions)).toEqual(versions);
  expect(revisions.map((one) => one.create_time)).toEqual(versions.map((one) => one.update_time));
  expect(await api.get(revisions[1].path)).toEqual(revisions[1]);
});

rule("latest names the newest", KINDS, async (api, kind) => {
  const { path, revisions } = await addChanged(api, kind);
  expect(revisions.map(({ aliases }) => aliases)).toEqual([["latest"], []]);
  expect(await api.get(`${path}/revisions/latest`)).toEqual(revisions[0]);
});

rule("a write that changes nothing commits none", KINDS, async (api, kind) => {
  const { path, revisions } = await addChanged(api, kind);
  await api.update(path, sample(kind, "v1"));
  await api.update(path, sample(kind, "v2"), { validate_only: true });
  expect(await historyOf(api, path)).toEqual(revisions);
});

rule("only the newest are kept", KINDS, async (api, kind) => {
  const { path, revisions } = await addChanged(api, kind, KEPT - 1);
  await api.update(path, sample(kind, "one more"));
  expect(pathsOf(await historyOf(api, path)).slice(1)).toEqual(pathsOf(revisions).slice(0, -1));
  expect(await outcome(api.get(revisions.at(-1).path))).toBe("NOT_FOUND");
  expect(await outcome(api.rollback(revisions.at(-1).path))).toBe("NOT_FOUND");
});

rule("only the newest are kept of changes that come at once", KINDS, async (api, kind) => {
  const { path } = await api.add(kind);
  await Promise.all([..."abcdefghij"].map((text) => api.update(path, sample(kind, text))));
  expect(await historyOf(api, path)).toHaveLength(KEPT);
});

rule("Rollback writes the old values as a new revision", KINDS, async (api, kind) => {
  const { etag, update_time, ...old } = await api.add(kind);
  await api.update(old.path, { ...sample(kind, "second"), ...kind.second });
  const before = await historyOf(api, old.path);
  const revision = await api.rollback(before[1].path);
  expect(revision).toMatchObject({ resource: old, aliases: ["latest"] });
  expect(await api.get(old.path)).toEqual(revision.resource);
  expect(pathsOf(await historyOf(api, old.path))).toEqual(pathsOf([revision, ...before]));
});

rule("an unknown revision is not found", KINDS, async (api, kind) => {
  const { path } = await api.add(kind);
  for (const id of ["0", "99", "nonsense"]) {
    expect(await outcome(api.get(`${path}/revisions/${id}`))).toBe("NOT_FOUND");
  }
});

rule("revisions need no force, and belong to their own resource", KINDS, async (api, kind) => {
  const { path, revisions } = await addChanged(api, kind);
  await api.delete(path);
  const successor = await api.create(path);
  expect(resourcesOf(await historyOf(api, path))).toEqual([successor]);
  await api.undelete(trashPath(path), { force: true });
  expect(await historyOf(api, path)).toEqual(revisions);
});
