/** Expiry and erasing, where instances disagree, stop halfway, or are not running at all. */

import { expect, test } from "vitest";
import { ownDeployment } from "../support/driver/deployment.js";
import { PUBLISHER } from "../support/driver/kinds.js";
import { trashPath } from "../support/driver/paths.js";
import { outcome } from "../support/driver/refusal.js";
import { deleteTree } from "../support/driver/trash.js";
import { expectErased, growTree, readTree, rowsWith } from "../support/driver/trees.js";
import { DAY, PATIENTLY } from "../support/time.js";

test("an Undelete that races expiry restores everything or nothing", async (context) => {
  const deployment = ownDeployment(context);
  const [behind, ahead] = await Promise.all([deployment.start(), deployment.start()]);
  const api = behind.gRPC;
  const trees = await Promise.all(
    Array.from({ length: 12 }, async () => {
      const path = await api.freshPath(PUBLISHER);
      await growTree(api, path, `in ${path}`);
      return { path, tree: await readTree(api, path) };
    }),
  );
  await Promise.all(trees.map(({ path }) => deleteTree(api, path)));
  const undelete = ({ path }) => outcome(api.undelete(trashPath(path)));

  // The first surely wins and the last surely loses. The others meet the erasing on its way.
  const outcomes = [await undelete(trees[0])];
  ahead.advanceClock(30 * DAY);
  for (const one of trees.slice(1, -1)) outcomes.push(await undelete(one));
  await expectErased(behind.db, `in ${trees.at(-1).path}`);
  outcomes.push(await undelete(trees.at(-1)));
  expect([outcomes[0], outcomes.at(-1)]).toEqual(["OK", "NOT_FOUND"]);

  // What was in a tree's own trash has expired with good reason.
  const liveParts = ({ deleted, children, ...rest }) => ({
    ...rest,
    children: children.map(liveParts),
  });
  for (const [index, { path, tree }] of trees.entries()) {
    if (outcomes[index] !== "OK") await expectErased(behind.db, `in ${path}`);
    else expect(liveParts(await readTree(api, path))).toEqual(liveParts(tree));
  }
  await deployment.expectSound();
});

test("a tree that the TTL index took while no instance ran is erased", async (context) => {
  const deployment = ownDeployment(context);
  const first = await deployment.start();
  const { db, gRPC: api } = first;
  await growTree(api, "publishers/expiring", "doomed");
  await growTree(api, "publishers/staying");
  const staying = await readTree(api, "publishers/staying");
  await first.stopServer();

  const brief = await deployment.start({ retention: "2s" });
  await deleteTree(brief.gRPC, "publishers/expiring");
  await brief.stopServer();
  const trash = db.collection("deleted_publishers");
  const ttlIndex = { key: { expire_time: 1 }, expireAfterSeconds: 0 };
  expect(await trash.indexes()).toContainEqual(expect.objectContaining(ttlIndex));
  await expect.poll(() => trash.countDocuments(), PATIENTLY).toBe(0);

  const { gRPC: later } = await deployment.start();
  expect(await outcome(later.get("publishers/expiring/books/child"))).toBe("NOT_FOUND");
  await expectErased(db, "doomed");
  expect(await readTree(later, "publishers/staying")).toEqual(staying);
  await deployment.expectSound();
});

test("an erase that is interrupted is finished by another instance", async (context) => {
  const deployment = ownDeployment(context);
  const first = await deployment.start();
  const { db, gRPC: api } = first;
  await growTree(api, "publishers/purged", "doomed");
  const countLeft = async () => (await rowsWith(db, "doomed")).length;

  // An open transaction on the live book holds the erasing up when it gets that far.
  const session = db.client.startSession();
  session.startTransaction();
  await db.collection("books").updateMany({}, { $set: { held: true } }, { session });
  await api.purge("publishers/purged", { force: true });
  await expect
    .poll(() => db.collection("book_editions").countDocuments(), PATIENTLY)
    .toBeLessThan(2);
  await first.stopServer();
  await session.endSession();
  expect(await countLeft()).toBeGreaterThan(0);
  await deployment.expectSound();

  // Spares the wait for the first instance's lease.
  (await deployment.start()).advanceClock(60_000);
  await expectErased(db, "doomed");
});

test("a child's revisions are erased whether it has few or many", async (context) => {
  const { gRPC: api, db } = await ownDeployment(context).start();
  const parent = await api.freshPath(PUBLISHER);
  await api.call("CreatePublisher", { id: parent.split("/")[1], publisher: {} });
  for (const count of [1, 10, 11]) {
    for (let price = 0; price < count; price++) {
      const book = { title: "doomed", price };
      await api.call("ApplyBook", { path: `${parent}/books/has-${count}`, book });
    }
  }
  // The book that never changed is its own revision.
  expect(await db.collection("book_revisions").countDocuments()).toBe(21);
  await api.call("PurgePublisher", { path: parent, force: true });
  await expectErased(db, "doomed");
});
