import { expect } from "vitest";
import { DELETABLE, EDITION, sample } from "../../support/driver/kinds.js";
import {
  idOf,
  newId,
  parentOf,
  pathsOf,
  trashOf,
  trashPath,
  withId,
} from "../../support/driver/paths.js";
import { outcome, settle } from "../../support/driver/refusal.js";
import { deleteTree } from "../../support/driver/trash.js";
import { growTree, readTree, relocated } from "../../support/driver/trees.js";
import { useRules } from "./rules.js";

const rule = useRules();

/** Deletes a new tree, and returns how it read. */
async function loseTree(api, path, text) {
  await growTree(api, path, text);
  const tree = await readTree(api, path);
  await deleteTree(api, path);
  return tree;
}

/** Deletes two resources in turn at one path. Each deletion comes with its long path. */
async function deleteTwice(api, kind) {
  const path = await api.freshPath(kind);
  async function deleteOne(text) {
    await api.create(path, sample(kind, text));
    await api.delete(path);
    const { uid, deletion_id } = await api.get(trashPath(path));
    return { uid, path: trashPath(path, deletion_id) };
  }
  return { path, short: trashPath(path), older: await deleteOne("a"), newer: await deleteOne("b") };
}

rule("the tree returns unchanged, with its own trash", DELETABLE, async (api, kind) => {
  const path = await api.freshPath(kind);
  const tree = await loseTree(api, path);
  expect(await api.undelete(trashPath(path))).toEqual(tree.resource);
  expect(await readTree(api, path)).toEqual(tree);
  expect(await outcome(api.get(trashPath(path)))).toBe("NOT_FOUND");
});

rule("an ID in use is refused, and nothing changes", DELETABLE, async (api, kind) => {
  const { path, short } = await deleteTwice(api, kind);
  const live = await api.create(path);
  const deleted = await api.get(short);
  expect(await outcome(api.undelete(short))).toBe("ALREADY_EXISTS");
  expect([await api.get(path), await api.get(short)]).toEqual([live, deleted]);
});

rule("force swaps the two trees, and swaps them back", DELETABLE, async (api, kind) => {
  const path = await api.freshPath(kind);
  const old = await loseTree(api, path, "old");
  await growTree(api, path, "new");
  for (const tree of [old, await readTree(api, path)]) {
    await api.undelete(trashPath(path), { force: true });
    expect(await readTree(api, path)).toEqual(tree);
  }
});

rule("id restores the tree beside the live one", DELETABLE, async (api, kind) => {
  const path = await api.freshPath(kind);
  const tree = await loseTree(api, path);
  const live = await api.create(path);
  const id = newId();
  const restored = await api.undelete(trashPath(path), { id });
  expect(restored.path).toBe(withId(path, id));
  expect(await readTree(api, restored.path)).toEqual(relocated(tree, path, restored.path));
  expect(await api.get(path)).toEqual(live);
});

rule("an id in use is refused, or with force replaced", DELETABLE, async (api, kind) => {
  const { short, newer } = await deleteTwice(api, kind);
  const other = await api.add(kind);
  const id = idOf(other.path);
  expect(await outcome(api.undelete(short, { id }))).toBe("ALREADY_EXISTS");
  expect((await api.undelete(short, { id, force: true })).uid).toBe(newer.uid);
  expect((await api.get(trashPath(other.path))).uid).toBe(other.uid);
});

rule("a malformed id is refused", DELETABLE, async (api, kind) => {
  const path = trashPath(await api.freshPath(kind));
  expect(await outcome(api.undelete(path, { id: "No_Good" }))).toBe("INVALID");
});

rule("what is live and not deleted already exists", DELETABLE, async (api, kind) => {
  const live = await api.add(kind);
  for (const options of [{}, { force: true }, { id: newId() }]) {
    expect(await outcome(api.undelete(trashPath(live.path), options))).toBe("ALREADY_EXISTS");
  }
  expect(await api.get(live.path)).toEqual(live);
});

rule("what never existed is not found", DELETABLE, async (api, kind) => {
  expect(await outcome(api.undelete(trashPath(await api.freshPath(kind))))).toBe("NOT_FOUND");
});

rule("deleted ancestors are named from the top, in turn", [EDITION], async (api, kind) => {
  const { path } = await api.add(kind, { alone: true });
  const ancestors = [parentOf(path), parentOf(parentOf(path))];
  for (const one of [path, ...ancestors]) await api.delete(one);
  for (const ancestor of ancestors.reverse()) {
    const { deleted_path } = await settle(api.undelete(trashPath(path)));
    expect((await api.undelete(deleted_path)).path).toBe(ancestor);
  }
  expect((await api.undelete(trashPath(path))).path).toBe(path);
});

rule("only the newest deletion of an ID shows the short path", DELETABLE, async (api, kind) => {
  const { path, short, older, newer } = await deleteTwice(api, kind);
  const shown = [{ ...newer, path: short }, older];
  expect(await api.get(short)).toMatchObject(shown[0]);
  expect([await api.get(newer.path), await api.get(older.path)]).toMatchObject(shown);
  const filter = `original_path == "${path}"`;
  expect(await api.listAll(trashOf(path), { filter })).toMatchObject(shown);
  expect((await api.inspect(path)).deleted_paths).toEqual(pathsOf(shown));
});

rule("the short path restores the newest, and passes to the next", DELETABLE, async (api, kind) => {
  const { short, older, newer } = await deleteTwice(api, kind);
  expect((await api.undelete(short)).uid).toBe(newer.uid);
  expect(await api.get(older.path)).toMatchObject({ uid: older.uid, path: short });
});

rule("a long path restores its own deletion, once", DELETABLE, async (api, kind) => {
  const { short, older, newer } = await deleteTwice(api, kind);
  expect((await api.undelete(older.path)).uid).toBe(older.uid);
  expect(await outcome(api.undelete(older.path, { force: true }))).toBe("NOT_FOUND");
  expect((await api.get(short)).uid).toBe(newer.uid);
});

rule("one of several deletions is erased only by its long path", DELETABLE, async (api, kind) => {
  const { short, older, newer } = await deleteTwice(api, kind);
  expect(await outcome(api.delete(short))).toBe("AMBIGUOUS");
  await api.delete(newer.path);
  expect(await outcome(api.delete(newer.path))).toBe("NOT_FOUND");
  expect((await api.get(short)).uid).toBe(older.uid);
});

rule("each deletion is erased by its listed path and its etag", DELETABLE, async (api, kind) => {
  const { short, older } = await deleteTwice(api, kind);
  const headers = { "if-match": (await api.get(short)).etag };
  expect(await outcome(api.delete(short, { headers: { "if-match": "*" } }))).toBe("AMBIGUOUS");
  expect(await outcome(api.delete(short, { headers }))).toBe("OK");
  expect(await outcome(api.delete(short, { headers }))).toBe("MISMATCH");
  expect((await api.get(short)).uid).toBe(older.uid);
});
