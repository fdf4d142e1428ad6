/** What only happens with many rows. They are copies of one that the server wrote. */

import { expect, test } from "vitest";
import { ownDeployment } from "../support/driver/deployment.js";
import { since } from "../support/driver/trash.js";
import { expectErased } from "../support/driver/trees.js";
import { DAY, PATIENTLY } from "../support/time.js";

/** `change` gives what differs in each copy, beside its identity. */
async function multiply(table, row, count, change = () => ({})) {
  const copies = Array.from({ length: count }, (_, n) => {
    const renamed = (text) => text?.replace(row._name, `${row._name}${n}`);
    const identity = { _id: renamed(row._id), _name: renamed(row._name), uid: `${n}-${row.uid}` };
    return { ...row, ...identity, ...(row._key && { _key: renamed(row._key) }), ...change(n) };
  });
  await table.insertMany(copies);
}

test("a large trash is counted by its indexes, without what is gone", async (context) => {
  const { gRPC: api, db, advanceClock } = await ownDeployment(context).start();
  await api.create("publishers/p");
  await api.delete((await api.create("publishers/p/books/book")).path);
  const table = db.collection("deleted_books");
  const row = await table.findOne();
  const start = row.delete_time.getTime() - 6000_000;
  await multiply(table, row, 6000, (n) => ({
    deleter: ["", "$ann", "bob"][n % 3],
    delete_time: new Date(start + n * 1000),
    ...(n % 10 === 0 && { expire_time: new Date(Date.now() + DAY) }),
  }));
  advanceClock(2 * DAY);
  const recent = since(new Date(start + 3000_000).toISOString());
  for (const [filter, total_count] of [
    ["", 5401],
    [recent, 2701],
    ['deleter == "bob"', 1800],
  ]) {
    const summary = await api.call("SummarizeTrash", { filter });
    expect(summary.total_count, filter).toBe(total_count);
    // The first of these is answered by grouping rows, and the second by walking them.
    for (const truth of [
      'expire_time > timestamp("2000-01-01T00:00:00Z")',
      'deleter.contains("")',
    ]) {
      const other = await api.call("SummarizeTrash", { filter: `${filter || true} && ${truth}` });
      expect(other).toEqual({ ...summary, as_of: other.as_of });
    }
  }
});

test("a small purge is erased while a large one is held up", async (context) => {
  const { gRPC: api, db } = await ownDeployment(context).start();
  for (const id of ["large", "small"]) {
    await api.create(`publishers/${id}`);
    await api.create(`publishers/${id}/books/book`, { title: id });
  }
  const books = db.collection("books");
  await multiply(books, await books.findOne({ title: "large" }), 600);
  // The erasing of the large one waits for this transaction.
  const session = db.client.startSession();
  session.startTransaction();
  await books.updateOne({ _name: "book99" }, { $set: { held: true } }, { session });
  // A purge whose first turn was not enough.
  const { uid } = await api.get("publishers/large");
  await db.collection("publishers").deleteOne({ uid });
  const job = { _id: uid, kind: "erase", resource: "publisher", due_time: new Date(), long: true };
  await db.collection("engine.jobs").insertOne(job);
  await expect.poll(() => books.countDocuments({ title: "large" }), PATIENTLY).toBeLessThan(600);

  await api.purge("publishers/small", { force: true });
  await expect.poll(() => books.countDocuments({ title: "small" }), PATIENTLY).toBe(0);
  expect(await books.countDocuments({ title: "large" })).toBeGreaterThan(0);
  await session.endSession();
  await expectErased(db, "large");
});

test("a small purge that was held up is not put among the large ones", async (context) => {
  const { gRPC: api, db } = await ownDeployment(context).start();
  await api.create("publishers/p");
  await api.create("publishers/p/books/book");
  const longOrDone = [
    { operationType: "delete" },
    { "updateDescription.updatedFields.long": true },
  ];
  const jobChanges = db.collection("engine.jobs").watch([{ $match: { $or: longOrDone } }]);
  await jobChanges.tryNext();
  const session = db.client.startSession();
  session.startTransaction();
  await db.collection("books").updateOne({}, { $set: { held: true } }, { session });
  await api.purge("publishers/p", { force: true });
  const overlong = { ns: `${db.databaseName}.books`, op: "remove", secs_running: { $gte: 1 } };
  const waiting = db.client.db("admin").aggregate([{ $currentOp: {} }, { $match: overlong }]);
  await expect.poll(() => waiting.clone().next(), PATIENTLY).not.toBeNull();
  await session.endSession();

  expect(await jobChanges.next()).toMatchObject({ operationType: "delete" });
  await jobChanges.close();
});

test("a server starts before the indexes of a large table are built", async (context) => {
  const deployment = ownDeployment(context);
  const { gRPC: api, db, stopServer } = await deployment.start();
  await api.create("publishers/p");
  await api.create("publishers/p/books/book", { price: 1 });
  await stopServer();
  const books = db.collection("books");
  const wanted = await books.indexes();
  for (const { name } of wanted.filter(({ name }) => /price|title|isbn/.test(name)))
    await books.dropIndex(name);
  await multiply(books, await books.findOne(), 10_001, (n) => ({ price: n + 2 }));

  // An index build waits for every transaction that has written to its table.
  const session = db.client.startSession();
  session.startTransaction();
  await books.updateOne({ _name: "book" }, { $set: { held: true } }, { session });
  const later = await deployment.start();
  await session.endSession();
  const dearest = () =>
    later.gRPC.list("publishers/p/books", { order_by: "-price", max_page_size: 1 });
  expect((await dearest()).results).toMatchObject([{ price: 10_002 }]);
  await expect.poll(async () => (await books.indexes()).length, PATIENTLY).toBe(wanted.length);
});
