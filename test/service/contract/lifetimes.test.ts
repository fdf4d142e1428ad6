/** What lasts how long. The server's clock is moved, so MongoDB's TTL pass is far behind. */

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Deployment } from "../../support/driver/deployment.js";
import {
  BOOK,
  forced,
  having,
  PROJECT,
  PUBLISHER,
  STORE,
  sample,
} from "../../support/driver/kinds.js";
import { newId, pathsOf, trashOf, trashPath } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { childOf, expectErased, growTree, readTree } from "../../support/driver/trees.js";
import type { Driver } from "../../support/driver.js";
import { DAY, HOUR } from "../../support/time.js";
import { useRules } from "./rules.js";

const rule = useRules({ concurrent: false });

rule(
  "a deletion lasts until it expires, and then no method sees it",
  having("delete"),
  async (api, kind) => {
    const path = await api.freshPath(kind, { alone: true });
    const text = newId();
    const deleted = trashPath(path);
    await growTree(api, path, text);
    await api.delete(path, forced(kind));
    api.server.advanceClock(30 * DAY - HOUR);
    const long = trashPath(path, (await api.get(deleted)).deletion_id);
    api.server.advanceClock(HOUR);
    const calls = [path, deleted, long].flatMap((one) => [api.get(one), api.delete(one)]);
    calls.push(api.undelete(deleted), api.undelete(long), api.purge(path));
    const [inspection, listed, { response }, ...outcomes] = await Promise.all([
      api.inspect(path),
      api.listAll(trashOf(path)),
      api.bulkUndelete(trashOf(path), "true"),
      ...calls.map(outcome),
    ]);
    expect(new Set(outcomes)).toEqual(new Set(["NOT_FOUND"]));
    expect(inspection).toEqual({ state: "ABSENT", deleted_paths: [] });
    expect([listed, response.restored_count]).toEqual([[], 0]);
    await expectErased(api.server.db, text);
  },
);

rule(
  "a restored tree does not expire, but its own trash does",
  [PUBLISHER, PROJECT],
  async (api, kind) => {
    const { path } = await growTree(api, await api.freshPath(kind));
    const child = await api.get(childOf(path));
    await api.delete(path, { force: true });
    await api.undelete(trashPath(path));
    api.server.advanceClock(31 * DAY);
    expect(await readTree(api, path)).toMatchObject({
      children: [{ resource: child }],
      deleted: [],
    });
  },
);

rule("a key is honoured for 24 hours", [PUBLISHER], async (api, kind) => {
  const path = await api.freshPath(kind);
  const idempotency_key = { key: newId() };
  const create = () => outcome(api.create(path, sample(kind), { idempotency_key }));
  await create();
  api.server.advanceClock(23 * HOUR);
  expect(await create()).toBe("OK");
  api.server.advanceClock(HOUR);
  expect(await create()).toBe("ALREADY_EXISTS");
});

rule("an operation is kept for 30 days", [BOOK], async (api, kind) => {
  const { path } = await api.on("Archive", (await api.add(kind)).path);
  api.server.advanceClock(30 * DAY - HOUR);
  expect(await outcome(api.call("GetOperation", { path }))).toBe("OK");
  api.server.advanceClock(HOUR);
  expect(await outcome(api.call("GetOperation", { path }))).toBe("NOT_FOUND");
  expect(pathsOf((await api.call("ListOperations")).operations)).not.toContain(path);
});

rule("100 revisions are kept unless a setting says otherwise", [STORE], async (api, kind) => {
  const { path } = await api.add(kind);
  await Promise.all(Array.from({ length: 101 }, (_, n) => api.update(path, { name: `v${n}` })));
  expect(await api.listAll(`${path}/revisions`)).toHaveLength(100);
});

describe("after a restart with other settings", () => {
  const deployment = new Deployment();
  const idempotency_key = { key: "before-the-restart" };
  const before = {};
  let api: Driver;

  beforeAll(async () => {
    const { gRPC, stopServer } = await deployment.start();
    before.stores = await gRPC.addMany("stores/s", 2);
    before.token = (await gRPC.list("stores", { max_page_size: 1 })).next_page_token;
    await gRPC.create("publishers/early");
    await gRPC.delete("publishers/early", { idempotency_key });
    await stopServer();
    api = (await deployment.start({ retention: "2h", deletedStatus: 410 })).gRPC;
  });
  afterAll(() => deployment.stop());

  test("a page token still serves", async () => {
    const { results } = await api.list("stores", { page_token: before.token });
    expect(results).toEqual(before.stores.slice(1));
  });

  test("a key is still honoured", async () => {
    expect(await api.delete("publishers/early", { idempotency_key })).toEqual({});
  });

  test("HTTP says Gone for what is deleted, and only for that", async () => {
    const statusOf = async (id) => (await fetch(`${api.server.httpUrl}/publishers/${id}`)).status;
    expect([await statusOf("early"), await statusOf("never")]).toEqual([410, 404]);
  });

  test("the new retention applies to later deletions only", async () => {
    for (const path of ["publishers/late", "publishers/early"]) {
      await api.create(path, { description: "later" });
      await api.delete(path);
    }
    api.server.advanceClock(2 * HOUR);
    // The older deletion of `early` has outlived the newer, and so has the short path again.
    const survivor = { path: "deleted-publishers/early", description: "first" };
    expect(await api.listAll("deleted-publishers")).toMatchObject([survivor]);
    expect(await api.undelete(survivor.path)).toMatchObject({ description: "first" });
  });
});
