/** What a batch guarantees, staged step by step on a store beside a running instance. */

import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { emptyMessage } from "../../src/aep/fields.js";
import { BulkUndeleteMetadata, connectBookstore } from "../../src/exports/client.js";
import { budgetOf } from "../../src/store/connection/budget.js";
import { RowCache } from "../../src/store/rows/row-cache.js";
import { Store } from "../../src/store/store.js";
import { describeApi } from "../support/driver/messages.js";
import { bookstore, startTestServer, type TestServer } from "../support/server.js";

const { resources } = describeApi(bookstore);
const named = (singular) => resources.find((resource) => resource.singular === singular);

let server: TestServer;
let client: ReturnType<typeof connectBookstore>;
let store: Store;

beforeAll(async () => {
  server = await startTestServer();
  client = connectBookstore(server.grpcAddress);
  const quiet = { observer: { batch() {}, retry() {} }, warn() {} };
  const limits = { retentionMs: 60_000, revisionsKept: 1, maxBatch: 99, historyMs: 0, apiName: "" };
  store = await Store.open({
    uri: server.mongodbUri,
    defaultDatabase: "unused",
    resources,
    ...quiet,
    ...limits,
  });
});

afterAll(async () => {
  client.close();
  await store.close();
  await server.stop();
});

/** Returns what each attempt of the write saw; `interfere` commits in the middle of the first. */
async function attemptsOf(address, look, change, interfere) {
  const seen = [];
  await store.write(budgetOf(30_000), {
    needs: [],
    async run(transaction) {
      const place = await transaction.locate(address);
      const found = await look(place, transaction);
      seen.push(found);
      if (seen.length === 1) await interfere();
      if (found) change(transaction, place, found);
    },
  });
  return seen;
}

test.each([
  ["an update of a book", "book", ["b"]],
  ["a new edition", "book-edition", ["b", "e"]],
])("%s does not land under a publisher that was deleted meanwhile", async (_, singular, ids) => {
  const { path } = await client.createPublisher({ id: singular, publisher: {} });
  await client.createBook({ parent: path, id: "b", book: {} });
  const resource = named(singular);
  const seen = await attemptsOf(
    { resource, ids: [singular, ...ids] },
    (place) => place.resource === resource,
    (transaction, place) => transaction.save(place, emptyMessage(resource.live.type)),
    () => client.deletePublisher({ path, force: true }),
  );
  expect([seen[0], seen.at(-1)]).toEqual([true, false]);
});

test("a write to the newest deletion notices a newer one, though the ID is empty before and after", async () => {
  const createAndDelete = async (description) =>
    client.deletePublisher(
      await client.createPublisher({ id: "twice", publisher: { description } }),
    );
  await createAndDelete("older");
  const seen = await attemptsOf(
    { resource: named("publisher"), ids: ["twice"] },
    async (place, { trash }) => (await trash.newest(place.resource, place.key, 1))[0],
    (transaction, place, deletion) => transaction.eraseDeletion(place, deletion),
    () => createAndDelete("newer"),
  );
  expect([seen[0].description, seen.at(-1).description]).toEqual(["older", "newer"]);
});

const waysToChangeNothing = {
  refused: (seen) => Promise.reject(seen),
  "a no-op": (seen) => seen,
  "only validated"(seen, transaction, place) {
    transaction.save(place, { description: "never stored" });
    transaction.discard();
    return seen;
  },
};

test.each(Object.keys(waysToChangeNothing))(
  "a write that is %s does not see its batch's change beside a row that is older",
  async (way) => {
    const create = () => client.createPublisher({ publisher: {} });
    const [inBatch, elsewhere] = await Promise.all([create(), create()]);
    const locate = (view, { path }) =>
      view.locate({ resource: named("publisher"), ids: path.split("/").slice(1) });
    const submit = (run) => store.write(budgetOf(30_000), { needs: [], run });
    let committedFirst: Promise<unknown> | undefined;
    const [, seen] = await Promise.all([
      submit(async (transaction) => transaction.eraseLive(await locate(transaction, inBatch))),
      submit(async (transaction) => {
        const place = await locate(transaction, elsewhere);
        committedFirst ??= client.deletePublisher(elsewhere);
        await committedFirst;
        const { row } = await locate(transaction, inBatch);
        const isLive = { elsewhere: !!place.row, inBatch: !!row };
        return waysToChangeNothing[way](isLive, transaction, place);
      }).catch((refusal) => refusal),
    ]);
    expect(seen).toEqual({ elsewhere: false, inBatch: false });
  },
);

test("a read sees one snapshot, whatever commits between its queries", async () => {
  const { path } = await client.createPublisher({ id: "still", publisher: {} });
  const book = await store.scan(budgetOf(30_000), async (view) => {
    await view.locate({ resource: named("publisher"), ids: ["still"] });
    await client.createBook({ parent: path, id: "late", book: {} });
    return view.locate({ resource: named("book"), ids: ["still", "late"] });
  });
  expect(book).toMatchObject({ ids: ["still", "late"], row: undefined });
});

test("a batch may read and write more than fits in one of MongoDB's messages", async () => {
  const publisher = { description: "x".repeat(1_000_000) };
  const ids = Array.from({ length: 20 }, (_, index) => `large-${index}`);
  for (const id of ids) await client.createPublisher({ id, publisher });
  // Submitted in one turn of the event loop, they share a batch.
  const each = (queue, use) =>
    Promise.all(
      ids.map((id) => {
        const address = { resource: named("publisher"), ids: [id] };
        const run = async (view) => use(await view.locate(address), view);
        return store[queue](budgetOf(30_000), { needs: [{ address, trash: "never" }], run });
      }),
    );
  expect(await each("read", ({ row }) => row.description.length)).toEqual(ids.map(() => 1_000_000));
  await each("write", (place, transaction) => transaction.moveToTrash(place, ""));
  expect(await each("read", ({ row }) => row)).toEqual(ids.map(() => undefined));
  expect(await client.getDeletedPublisher({ path: "deleted-publishers/large-19" })).toMatchObject(
    publisher,
  );
});

test("a revision that one write drops is gone for the next in its batch", async () => {
  await client.createPublisher({ id: "revised", publisher: {} });
  const address = { resource: named("publisher"), ids: ["revised"] };
  const submit = (use) =>
    store.write(budgetOf(30_000), {
      needs: [],
      run: async (view) => use(await view.locate(address), view),
    });
  const [, first] = await Promise.all([
    submit((place, transaction) => transaction.save(place, { description: "new" })),
    submit((place, transaction) => transaction.revision(place, 1)),
  ]);
  expect(first).toBeUndefined();
});

test("a bulk undelete of large resources goes on in small steps", async () => {
  const publisher = { description: "x".repeat(900_000) };
  for (const id of ["a", "b", "c", "d", "e"]) {
    await client.deletePublisher(await client.createPublisher({ id: `bulky-${id}`, publisher }));
  }
  const filter = 'original_path.startsWith("publishers/bulky-")';
  const started = await client.bulkUndeleteDeletedPublishers({ filter });
  expect(BulkUndeleteMetadata.decode(started.metadata.value)).toMatchObject({
    totalCount: 5,
    restoredCount: 2,
  });
  const { metadata } = await client.waitOperation(started);
  expect(BulkUndeleteMetadata.decode(metadata.value).restoredCount).toBe(5);
});

/** Gives a publisher's ID this many deletions. */
function deleteOften(id, count) {
  const address = { resource: named("publisher"), ids: [id] };
  async function run(transaction) {
    for (let made = 0; made < count; made++) {
      transaction.save(await transaction.locate(address), { description: `${made}` });
      transaction.moveToTrash(await transaction.locate(address), "");
    }
  }
  return store.write(budgetOf(30_000), { needs: [], run }).then(() => address);
}

test("the newest deletion is found by one query, after a batch has erased all others", async () => {
  const address = await deleteOften("often", 200);
  const queries = vi.spyOn(RowCache.prototype, "find");
  onTestFinished(() => queries.mockRestore());
  async function run(transaction) {
    const place = await transaction.locate(address);
    const { stubs } = await transaction.trash.stubs(place.resource, place.key, "newest", 199);
    for (const stub of stubs) transaction.eraseDeletion(place, stub);
    queries.mockClear();
    const [newest] = await transaction.trash.newest(place.resource, place.key, 1);
    return [newest.description, queries.mock.contexts.filter((rows) => rows === transaction.rows)];
  }
  expect(await store.write(budgetOf(30_000), { needs: [], run })).toMatchObject([
    "0",
    { length: 1 },
  ]);
});

test("a purge of very many deletions takes several transactions, and answers once", async () => {
  await deleteOften("purged", 1100);
  const { path } = await client.createPublisher({ id: "purged", publisher: {} });
  const countLeft = () =>
    server.db.collection("deleted_publishers").countDocuments({ _key: "purged" });
  await expect(
    client.purgePublisher({ path }, { metadata: { "if-match": '"x"' } }),
  ).rejects.toThrow();
  await client.purgePublisher({ path, validateOnly: true });
  expect(await countLeft()).toBe(1100);
  const writes = vi.spyOn(Store.prototype, "write");
  onTestFinished(() => writes.mockRestore());
  await client.purgePublisher({ path, idempotencyKey: { key: "once" } });
  expect(writes.mock.calls.filter(([call]) => call.method?.name === "PurgePublisher")).toHaveLength(
    2,
  );
  expect([await countLeft(), (await client.inspectPublisher({ path })).state]).toEqual([0, 3]);
  await client.purgePublisher({ path, idempotencyKey: { key: "once" } });
});
