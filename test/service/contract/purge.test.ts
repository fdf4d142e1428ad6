import { expect } from "vitest";
import { DELETABLE, forced, having } from "../../support/driver/kinds.js";
import { newId, trashPath } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { childOf, expectErased, growTree, readTree, rowsWith } from "../../support/driver/trees.js";
import { useRules } from "./rules.js";

const rule = useRules({ waitsForJobs: true });

/** One path with a deleted tree and a live one, each marked with a text of its own. */
async function growBoth(api, kind) {
  const path = await api.freshPath(kind);
  const deletedText = newId();
  const liveText = newId();
  await growTree(api, path, deletedText);
  await api.delete(path, forced(kind));
  await growTree(api, path, liveText);
  expect(await rowsWith(api.server.db, deletedText)).not.toEqual([]);
  return { path, deletedText, liveText };
}

rule("Delete on a deletion erases its tree, and no other", DELETABLE, async (api, kind) => {
  const { path, deletedText } = await growBoth(api, kind);
  const live = await readTree(api, path);
  expect(await api.delete(trashPath(path))).toEqual({});
  expect(await outcome(api.get(trashPath(path)))).toBe("NOT_FOUND");
  await expectErased(api.server.db, deletedText);
  expect(await readTree(api, path)).toEqual(live);
});

rule("Purge erases the live tree and every deletion", DELETABLE, async (api, kind) => {
  const { path, deletedText, liveText } = await growBoth(api, kind);
  await api.purge(path, forced(kind));
  expect(await api.inspect(path)).toEqual({ state: "ABSENT", deleted_paths: [] });
  expect(await outcome(api.get(kind.child ? childOf(path) : path))).toBe("NOT_FOUND");
  expect(await outcome(api.undelete(trashPath(path)))).toBe("NOT_FOUND");
  for (const text of [deletedText, liveText]) await expectErased(api.server.db, text);
});

rule("Purge needs no force when the ID is only in the trash", DELETABLE, async (api, kind) => {
  const { path } = await growBoth(api, kind);
  await api.delete(path, forced(kind));
  await api.purge(path);
  expect((await api.inspect(path)).state).toBe("ABSENT");
});

rule("a refused Purge keeps the deletions", having("child"), async (api, kind) => {
  const { path } = await growBoth(api, kind);
  expect(await outcome(api.purge(path))).toBe("HAS_CHILDREN");
  expect((await api.inspect(path)).deleted_paths).toEqual([trashPath(path)]);
});

rule("a tree made right after a purge outlives the erasing", having("child"), async (api, kind) => {
  const { path, liveText } = await growBoth(api, kind);
  await api.purge(path, { force: true });
  await growTree(api, path);
  const tree = await readTree(api, path);
  await expectErased(api.server.db, liveText);
  expect(await readTree(api, path)).toEqual(tree);
});
