import { expect, test } from "vitest";
import { ownDeployment } from "../../support/driver/deployment.js";
import { BOOK, DELETABLE, having, PUBLISHER } from "../../support/driver/kinds.js";
import { idOf, newId, parentOf, pathsOf, withId } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import {
  deleteLeavesUp,
  deleteTree,
  entries,
  growLine,
  originalPaths,
  since,
  sweep,
  timeNow,
  under,
} from "../../support/driver/trash.js";
import { childOf, growTree, readTree, relocated } from "../../support/driver/trees.js";
import { PATIENTLY } from "../../support/time.js";
import { useRules } from "./rules.js";

const rule = useRules({ waitsForJobs: true });

/** Restores, and holds the preview to the same result. */
async function restore(api, filter, options = {}) {
  const preview = await sweep(api, "Restore", filter, { ...options, validate_only: true });
  const result = await sweep(api, "Restore", filter, options);
  // Only a swap that has happened has an entry to name.
  const unnamed = ({ blocked, ...rest }) => ({ ...rest, blocked: pathsOf(blocked) });
  expect(unnamed(preview)).toEqual(unnamed(result));
  return result;
}

/** A tree with older deletions in it, deleted from the leaves up. */
async function accident(api, kind) {
  const path = await api.freshPath(kind);
  await growTree(api, path);
  const tree = await readTree(api, path);
  const filter = `${under(path)} && ${since(await timeNow(api))}`;
  return { path, tree, filter, deleted: await deleteLeavesUp(api, path) };
}

rule(
  "an accident comes back, and what was deleted before it stays",
  DELETABLE,
  async (api, kind) => {
    const { path, tree, filter, deleted } = await accident(api, kind);
    expect(await restore(api, filter)).toMatchObject({
      restored_count: deleted.length,
      conflict_count: 0,
      blocked_count: 0,
    });
    expect(await readTree(api, path)).toEqual(tree);
  },
);

rule("an ID in use is skipped, and blocks what is under it", DELETABLE, async (api, kind) => {
  const { path, filter, deleted } = await accident(api, kind);
  const successor = await api.create(path);
  const [top, ...below] = await entries(api, filter);
  expect(await restore(api, filter)).toMatchObject({
    restored_count: 0,
    conflict_count: 1,
    conflicts: [{ path: top.path, original_path: path, superseded: false }],
    blocked_count: deleted.length - 1,
    blocked: below.map(({ path, original_path, blocked_by }) => ({
      path,
      original_path,
      blocked_by,
    })),
  });
  expect(await readTree(api, path)).toMatchObject({ resource: successor, children: [] });
});

rule(
  "SWAP sends the newcomer to the trash, with its own deletions",
  DELETABLE,
  async (api, kind) => {
    const { path, tree, filter, deleted } = await accident(api, kind);
    const [, ...descendants] = await growLine(api, path);
    for (const leaf of descendants.slice(-1)) await api.delete(leaf);
    const { uid } = await api.get(path);
    expect(await restore(api, filter, { on_conflict: "SWAP" })).toMatchObject({
      restored_count: deleted.length,
      swapped_count: 1,
      blocked_count: Math.min(1, descendants.length),
    });
    expect(await readTree(api, path)).toEqual(tree);
    expect(await entries(api, `original_path == "${path}"`)).toMatchObject([{ uid }]);
  },
);

rule("RENAME finds a free ID, and the children follow", DELETABLE, async (api, kind) => {
  const { path, tree, filter, deleted } = await accident(api, kind);
  await Promise.all([path, `${path}-restored`].map((one) => api.create(one)));
  const renamed = `${path}-restored-2`;
  expect(await restore(api, filter, { on_conflict: "RENAME" })).toMatchObject({
    restored_count: deleted.length,
    renamed: [{ original_path: path, path: renamed }],
  });
  expect(await readTree(api, renamed)).toEqual(relocated(tree, path, renamed));
});

rule("RENAME takes no ID that the restore is about to need", [BOOK], async (api, kind) => {
  const path = await api.freshPath(kind, { alone: true });
  for (const one of [path, `${path}-restored`]) await api.delete((await api.create(one)).path);
  await api.create(path);
  expect(await restore(api, under(parentOf(path)), { on_conflict: "RENAME" })).toMatchObject({
    restored_count: 2,
    renamed: [{ path: `${path}-restored-2` }],
  });
});

rule(
  "SWAP moves more large newcomers than one command can hold",
  [PUBLISHER],
  async (api, kind) => {
    const stem = await api.freshPath(kind);
    const paths = pathsOf(await api.addMany(stem, 18));
    await Promise.all(paths.map((path) => api.delete(path)));
    for (const path of paths) await api.create(path, { description: "x".repeat(1_000_000) });
    const filter = `original_path.startsWith("${stem}")`;
    expect(await restore(api, filter, { on_conflict: "SWAP" })).toMatchObject({
      swapped_count: 18,
    });
  },
  ["gRPC"],
);

rule("a long ID is cut to fit its suffix", [BOOK], async (api, kind) => {
  const stem = withId(await api.freshPath(kind, { alone: true }), "x".repeat(62));
  for (const path of [`${stem}a`, `${stem}b`]) {
    await api.delete((await api.create(path)).path);
    await api.create(path);
  }
  const { renamed } = await restore(api, under(parentOf(stem)), { on_conflict: "RENAME" });
  expect(pathsOf(renamed).map(idOf)).toEqual([
    `${"x".repeat(54)}-restored`,
    `${"x".repeat(52)}-restored-2`,
  ]);
});

rule(
  "the newest match of an ID returns, and the others are counted",
  DELETABLE,
  async (api, kind) => {
    const { path, filter, deleted } = await accident(api, kind);
    const newer = await api.create(path);
    await api.delete(path);
    expect(await restore(api, filter, { on_conflict: "SWAP" })).toMatchObject({
      restored_count: 1,
      conflicts: [{ original_path: path, superseded: true }],
      blocked_count: deleted.length - 1,
    });
    expect(await api.get(path)).toEqual(newer);
  },
);

rule("a child waits for its own parent, not a newer one", having("child"), async (api, kind) => {
  const [path] = await growLine(api, await api.freshPath(kind));
  await deleteTree(api, childOf(path));
  await api.delete(path);
  await api.create(path);
  expect(await restore(api, under(childOf(path)))).toMatchObject({
    restored_count: 0,
    blocked_count: 1,
  });
  expect(await outcome(api.get(childOf(path)))).toBe("NOT_FOUND");
});

rule(
  "a restore needs a filter, and a replay gives its first answer",
  [PUBLISHER],
  async (api, kind) => {
    for (const filter of ["", " ", "colour == 1"]) {
      expect(await outcome(api.call("RestoreTrash", { filter }))).toBe("INVALID");
    }
    const { path } = await api.add(kind);
    await api.delete(path);
    const request = { filter: under(path), idempotency_key: { key: newId() } };
    const first = await api.call("RestoreTrash", request);
    expect(first).toMatchObject({ done: true, response: { restored_count: 1 } });
    await api.delete(path);
    expect(await api.call("RestoreTrash", request)).toEqual(first);
    expect(await outcome(api.get(path))).toBe("DELETED");
  },
);

test("a long restore can be cancelled, and outlives its instance", async (context) => {
  const deployment = ownDeployment(context);
  const first = await deployment.start();
  const { gRPC: api } = first;
  const [, book] = await growLine(api, "publishers/p");
  const editions = pathsOf(await api.addMany(childOf(book, "e"), 1100));
  await deleteLeavesUp(api, "publishers/p");

  // An open transaction on the last edition holds the restore up in its third chunk of them.
  const session = first.db.client.startSession();
  session.startTransaction();
  const last = { _name: idOf(editions.at(-1)) };
  await first.db
    .collection("deleted_book_editions")
    .updateOne(last, { $set: { held: 1 } }, { session });
  const cancelled = await api.call("RestoreTrash", { filter: "true" });
  const progress = async ({ path }) => (await api.call("GetOperation", { path })).metadata;
  await expect
    .poll(() => progress(cancelled), PATIENTLY)
    .toMatchObject({ total_count: 1103, restored_count: 1002 });
  await api.call("CancelOperation", { path: cancelled.path });
  await api.delete(editions[0]);
  const resumed = await api.call("RestoreTrash", { filter: "true", validate_only: true });
  expect(resumed.response.restored_count).toBe(102);
  await session.endSession();

  await deleteLeavesUp(api, "publishers/p");
  const started = await api.call("RestoreTrash", { filter: "true" });
  await first.stopServer();
  const second = await deployment.start();
  await second.gRPC.delete((await second.gRPC.create("publishers/later")).path);
  // Spares the wait for the first instance's lease.
  second.advanceClock(60_000);
  expect((await second.gRPC.wait(started)).response).toMatchObject({ restored_count: 1103 });
  expect(await originalPaths(second.gRPC, "")).toEqual(["publishers/later"]);
  await deployment.expectSound();
});
