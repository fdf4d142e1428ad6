/** MongoDB's clock runs 60 days ahead for a while, and comes back. */

import { expect, test } from "vitest";
import { ownDeployment } from "../support/driver/deployment.js";
import { outcome } from "../support/driver/refusal.js";
import { originalPaths, sweep, under } from "../support/driver/trash.js";
import { DAY, eventually } from "../support/time.js";

const JUMP = 60 * DAY;

async function lose(api, path) {
  await api.create(path);
  await api.delete(path);
}

async function duringJump(server, work) {
  server.advanceClock(JUMP);
  await work();
  server.advanceClock(-JUMP);
}

test.for(["gRPC", "REST"])(
  "over %s, a change takes what is stamped ahead",
  async (name, context) => {
    const server = await ownDeployment(context).start();
    const api = server[name];
    await duringJump(server, async () => {
      for (const id of ["a", "b", "c"]) await lose(api, `publishers/${id}`);
    });
    const expire_time = new Date(Date.now() + 200 * DAY).toISOString();
    for (const validate_only of [true, false]) {
      const change = (verb, id, more = {}) =>
        sweep(api, verb, under(`publishers/${id}`), { ...more, validate_only });
      expect(await change("Extend", "a", { expire_time })).toMatchObject({ extended_count: 1 });
      expect(await change("Restore", "a")).toMatchObject({ restored_count: 1 });
      expect(await change("Erase", "b", { force: true })).toMatchObject({ erased_count: 1 });
    }
    const { response } = await api.bulkUndelete("deleted-publishers", "true");
    expect(response).toMatchObject({ restored_count: 1 });
    expect(await originalPaths(api, "")).toEqual([]);
  },
);

test.for(["gRPC", "REST"])("over %s, as_of keeps later deletions out", async (name, context) => {
  const server = await ownDeployment(context).start();
  const api = server[name];
  await duringJump(server, () => lose(api, "publishers/counted"));
  const { as_of } = await api.call("SummarizeTrash");
  await lose(api, "publishers/later");
  for (const wrong of ["", "2030-01-31T14:02:00Z"]) {
    const erasing = sweep(api, "Erase", "true", { as_of: wrong, force: true });
    expect(await outcome(erasing)).toBe("INVALID");
  }
  const expire_time = new Date(Date.now() + 200 * DAY).toISOString();
  expect([
    await sweep(api, "Extend", "true", { as_of, expire_time }),
    await sweep(api, "Restore", "true", { as_of, validate_only: true }),
    await sweep(api, "Erase", "true", { as_of, force: true }),
  ]).toMatchObject([{ extended_count: 1 }, { restored_count: 1 }, { erased_count: 1 }]);
  expect(await originalPaths(api, "")).toEqual(["publishers/later"]);
});

test("a deletion from the backup of a cluster that was ahead is restored", async (context) => {
  const { gRPC: api, db } = await ownDeployment(context).start();
  await lose(api, "publishers/p");
  const table = db.collection<{ _id: string }>("deleted_publishers");
  const deletion_id = "3".padEnd(16, "0");
  const row = await table.findOneAndDelete({});
  await table.insertOne(Object.assign({}, row, { _id: `p.${deletion_id}`, deletion_id }));
  const { as_of } = await api.call("SummarizeTrash");
  await lose(api, "publishers/later");
  expect(await sweep(api, "Restore", "true", { as_of })).toMatchObject({ restored_count: 1 });
  expect(await originalPaths(api, "")).toEqual(["publishers/later"]);
});

/** Leaves a restore of two deletions half done, and stops the server. */
async function abandonRestore({ gRPC: api, db, stopServer }) {
  await lose(api, "publishers/p");
  await lose(api, "stores/s");
  // An open transaction holds the restore up after its first chunk.
  const session = db.client.startSession();
  session.startTransaction();
  await db.collection("deleted_stores").updateMany({}, { $set: { held: 1 } }, { session });
  const started = await api.call("RestoreTrash", { filter: "true" });
  await eventually(async () => {
    expect(await db.collection("engine.jobs").countDocuments({ kind: "trash", leased: true })).toBe(
      1,
    );
  });
  await stopServer();
  await session.endSession();
  return started;
}

const expiriesOn = ({ logs }) => logs.filter(({ action }) => action === "expire");

test("a restore that an instance left during the jump is finished after it", async (context) => {
  const deployment = ownDeployment(context);
  const [first, second] = await Promise.all([
    deployment.start(),
    deployment.start({ logLevel: "info" }),
  ]);
  await lose(second.gRPC, "publishers/before");
  // Less far than the first, so that it leaves that one's job alone.
  second.advanceClock(JUMP - DAY);
  await eventually(() => expect(expiriesOn(second)).toHaveLength(1));
  first.advanceClock(JUMP);
  const started = await abandonRestore(first);
  second.advanceClock(DAY - JUMP);
  expect((await second.gRPC.wait(started)).response).toMatchObject({ restored_count: 2 });
  expect(expiriesOn(second)).toHaveLength(1);
});

test("work that was stored without as_of goes on, up to its deleted_by", async (context) => {
  const deployment = ownDeployment(context);
  const first = await deployment.start();
  const { db } = first;
  const started = await abandonRestore(first);

  const operations = db.collection("engine.operations");
  const stripped = await operations.updateOne({ done: false }, { $unset: { "work.as_of": "" } });
  expect(stripped.modifiedCount).toBe(1);
  await db.collection("engine.jobs").updateOne({ kind: "trash" }, { $set: { kind: "held" } });
  const second = await deployment.start();
  await lose(second.gRPC, "stores/later");
  const due = { kind: "trash", due_time: new Date(0) };
  await db.collection("engine.jobs").updateOne({ kind: "held" }, { $set: due });
  expect((await second.gRPC.wait(started)).response).toMatchObject({ restored_count: 2 });
  expect(await originalPaths(second.gRPC, "")).toEqual(["stores/later"]);
});

test("afterwards, the expiry of a childless deletion is still audited", async (context) => {
  const server = await ownDeployment(context).start({ logLevel: "info" });
  const api = server.gRPC;
  await lose(api, "publishers/before");
  await duringJump(server, () => eventually(() => expect(expiriesOn(server)).toHaveLength(1)));
  await lose(api, "publishers/after");
  server.advanceClock(30 * DAY);
  await eventually(() => expect(expiriesOn(server)).toHaveLength(2));
});
