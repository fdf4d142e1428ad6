import { expect, test } from "vitest";
import { ownDeployment } from "../../support/driver/deployment.js";
import { BOOK, DELETABLE, having, PUBLISHER, sample } from "../../support/driver/kinds.js";
import {
  acrossParents,
  collectionOf,
  newId,
  parentOf,
  pathsOf,
  trashOf,
  trashPath,
} from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { useRules } from "./rules.js";

const rule = useRules({ waitsForJobs: true });

/** Deletes `count` new resources that one filter matches, and no others. */
async function deleteMany(api, kind, count) {
  const stem = await api.freshPath(kind, { alone: true });
  const text = newId();
  const resources = await api.addMany(stem, count, sample(kind, text));
  await Promise.all(resources.map(({ path }) => api.delete(path)));
  const filter = `${kind.text} == "${text}"`;
  return {
    resources,
    paths: pathsOf(resources),
    text,
    recover: (options) => api.bulkUndelete(trashOf(stem), filter, options),
    listLive: (driver = api) => driver.listAll(collectionOf(stem), { filter, max_page_size: 1000 }),
  };
}

rule("the filter is required, and must be valid", DELETABLE, async (api, kind) => {
  const trash = trashOf(await api.freshPath(kind));
  for (const filter of ["", " ", "colour == 1"]) {
    expect(await outcome(api.bulkUndelete(trash, filter))).toBe("INVALID");
  }
});

rule("it restores the matches, and reports each conflict", DELETABLE, async (api, kind) => {
  const { resources, paths, recover, listLive } = await deleteMany(api, kind, 3);
  const path = paths[0];
  const unmatched = `${paths[0]}x`;
  const successor = await api.create(path);
  await api.create(unmatched);
  await api.delete(unmatched);
  const counts = { restored_count: 2, conflict_count: 1 };
  expect(await recover()).toMatchObject({
    done: true,
    metadata: { total_count: 3, ...counts },
    response: { ...counts, conflicts: [{ path, deleted_path: trashPath(path) }] },
  });
  expect(await listLive()).toEqual(resources.slice(1));
  expect(await api.get(path)).toEqual(successor);
  expect(await outcome(api.get(unmatched))).toBe("DELETED");
});

rule("of an ID's deletions it restores the newest that matches", DELETABLE, async (api, kind) => {
  const { paths, text, recover } = await deleteMany(api, kind, 1);
  const [path] = paths;
  const later = [];
  for (const value of [text, "no match"]) {
    later.push(await api.create(path, sample(kind, value)));
    await api.delete(path);
  }
  expect((await recover()).response).toMatchObject({ restored_count: 1, conflict_count: 0 });
  expect(await api.get(path)).toEqual(later[0]);
  expect((await api.inspect(path)).deleted_paths).toHaveLength(2);
});

rule("- restores across the live parents", having("parent"), async (api, kind) => {
  const added = await Promise.all([1, 2, 3].map(() => api.add(kind, { alone: true })));
  const paths = pathsOf(added);
  await Promise.all(paths.map((path) => api.delete(path)));
  await api.delete(parentOf(paths[2]));
  const filter = `uid in ${JSON.stringify(added.map(({ uid }) => uid))}`;
  await api.bulkUndelete(acrossParents(trashOf(paths[0])), filter);
  await api.undelete(trashPath(parentOf(paths[2])));
  const outcomes = await Promise.all(paths.map((path) => outcome(api.get(path))));
  expect(outcomes).toEqual(["OK", "OK", "DELETED"]);
});

rule("hidden matches do not make a short recovery a long one", [BOOK], async (api, kind) => {
  const { paths, text } = await deleteMany(api, kind, 110);
  await api.delete(parentOf(paths[0]));
  const { path } = await api.create(await api.freshPath(kind), sample(kind, text));
  await api.delete(path);
  expect(await api.bulkUndelete(acrossParents(trashOf(path)), `title == "${text}"`)).toMatchObject({
    done: true,
    response: { restored_count: 1 },
  });
});

rule("a large recovery ends as its preview said", [BOOK], async (api, kind) => {
  const { resources, paths, recover, listLive } = await deleteMany(api, kind, 150);
  for (const path of [paths[0], paths.at(-1)]) await api.create(path);
  const preview = await recover({ validate_only: true });
  expect(await listLive()).toEqual([]);
  const started = await recover();
  expect(started).toMatchObject({ done: false, metadata: { total_count: 150 } });
  const { response } = await api.wait(started);
  expect(response).toMatchObject({ restored_count: 148, conflicts: { length: 2 } });
  expect(response).toEqual(preview.response);
  expect(await listLive()).toEqual(resources.slice(1, -1));
});

// In the next two, the recovery has several transactions to go when it is interrupted.

test("Cancel stops a recovery, and what it has done stays done", async (context) => {
  const { REST, gRPC } = await ownDeployment(context).start();
  const { recover, listLive } = await deleteMany(gRPC, PUBLISHER, 600);
  const started = await recover();
  await gRPC.call("CancelOperation", { path: started.path });
  const { done, error, metadata } = await REST.wait(started);
  expect([done, error?.type]).toEqual([true, expect.stringMatching(/\/CANCELLED$/)]);
  expect(metadata.restored_count).toBeLessThan(600);
  expect(await listLive()).toHaveLength(metadata.restored_count);
});

test("another instance finishes a recovery whose own has stopped", async (context) => {
  const deployment = ownDeployment(context);
  const first = await deployment.start();
  const { resources, recover, listLive } = await deleteMany(first.gRPC, PUBLISHER, 400);
  const started = await recover();
  await first.stopServer();
  const second = await deployment.start();
  // Spares the wait for the first instance's lease.
  second.advanceClock(60_000);
  expect((await second.gRPC.wait(started)).response).toMatchObject({ restored_count: 400 });
  expect(await listLive(second.gRPC)).toEqual(resources);
});
