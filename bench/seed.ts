/**
 * Fills a database inside MongoDB, with copies of rows that the server wrote. Through the API a
 * million would take a quarter of an hour.
 */

import { setTimeout as sleep } from "node:timers/promises";
import { type Db, type Document, MongoClient } from "mongodb";
import { connectBookstore } from "../src/exports/client.js";
import { BOOK, calls } from "./calls.js";
import { runLoad } from "./load.js";
import { whole } from "./report.js";
import { type Server, startService } from "./servers.js";

/** In an expression, the number of the copy. */
const N = "$$n";
const BLOCK = 1000;

const digits = (value: unknown, width: number): Document => ({
  $substrBytes: [{ $toString: { $add: [{ $toLong: value }, 10n ** BigInt(width)] } }, 1, width],
});
const per = (count: number): Document => ({ $floor: { $divide: [N, count] } });
/** The same numbers in another order. */
const shuffled = (count: number): Document => ({ $mod: [{ $multiply: [N, 7919n] }, count] });
const uidOf = (kind: number, value: unknown): Document => ({
  $concat: [`0000000${kind}-0000-4000-8000-`, digits(value, 12)],
});

export const bookId = (index: number): string => `b${String(index).padStart(7, "0")}`;
export const isbnOf = (index: number): string => `978${String(index).padStart(10, "0")}`;
export const titleOf = (index: number): string => `Volume ${String(index).padStart(7, "0")}`;

/** Each of `stages` sets fields of a copy, and may read those of the stage before. */
async function copy(
  db: Db,
  row: Document,
  into: string,
  count: number,
  ...stages: Document[]
): Promise<void> {
  const bind = (fields: Document) =>
    Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [
        name,
        { $let: { vars: { n: "$n" }, in: value } },
      ]),
    );
  await db
    .aggregate([
      { $documents: [{ block: { $range: [0, count, BLOCK] } }] },
      { $unwind: "$block" },
      { $project: { n: { $range: ["$block", { $min: [count, { $add: ["$block", BLOCK] }] }] } } },
      { $unwind: "$n" },
      { $replaceWith: { $mergeObjects: [{ $literal: row }, { n: "$n" }] } },
      ...stages.map((fields) => ({ $set: bind(fields) })),
      { $unset: "n" },
      { $merge: { into, whenMatched: "fail" } },
    ])
    .toArray();
}

/** Takes a row out of its table, and drops the indexes, which are far quicker built at the end. */
async function takeModel(db: Db, table: string, keeps = {}): Promise<Document> {
  const row = await db.collection(table).findOneAndDelete(keeps);
  if (!row) throw new Error(`${table} has no row to copy`);
  await db.collection(table).dropIndexes();
  return row;
}

export interface Seeded {
  server: Server;
  db: Db;
  close(): Promise<void>;
}

async function seeded(
  uri: string,
  write: (server: Server) => Promise<void>,
  fill: (db: Db) => Promise<void>,
): Promise<Seeded> {
  const mongo = new MongoClient(uri);
  const db = mongo.db();
  const first = await startService("--mongodb-uri", uri);
  await write(first);
  await first.stop();
  const countIndexes = async (): Promise<number> => {
    const names = await db.listCollections({}, { nameOnly: true }).toArray();
    const stats = names.map(({ name }) => db.command({ collStats: name }));
    return (await Promise.all(stats)).reduce(
      (sum, one) => sum + one.nindexes - one.indexBuilds.length,
      0,
    );
  };
  const wanted = await countIndexes();
  await fill(db);
  console.error("Building indexes…");
  const server = await startService("--mongodb-uri", uri);
  while ((await countIndexes()) < wanted) await sleep(500);
  return { server, db, close: () => server.stop().then(() => mongo.close()) };
}

/** How many other publishers have a few books, whose IDs are spread among those of the many. */
export const OTHER_PUBLISHERS = 100;
export const BOOKS_EACH = 10;

/** Makes the publishers `empty`, `full` with `count` books, and the others. */
export function seedBooks(uri: string, count: number): Promise<Seeded> {
  console.error(`Storing ${whole(count)} books…`);
  async function write({ grpcAddress }: Server): Promise<void> {
    const client = connectBookstore(grpcAddress);
    for (const id of ["empty", "full"]) await client.createPublisher({ id, publisher: {} });
    await client.createBook({ parent: "publishers/full", id: "model", book: BOOK });
    for (let index = 0; index < OTHER_PUBLISHERS; index++) {
      const { path: parent } = await client.createPublisher({
        id: `other-${index}`,
        publisher: {},
      });
      const ids = Array.from({ length: BOOKS_EACH }, (_, nth) =>
        bookId(
          Math.floor(((nth * OTHER_PUBLISHERS + index) * count) / (OTHER_PUBLISHERS * BOOKS_EACH)),
        ),
      );
      await Promise.all(ids.map((id) => client.createBook({ parent, id, book: BOOK })));
    }
    client.close();
  }
  return seeded(uri, write, async (db) => {
    const model = await takeModel(db, "books", { _name: "model" });
    const fields = {
      _name: { $concat: ["b", digits(N, 7)] },
      uid: uidOf(1, N),
      isbn: [{ $concat: ["978", digits(shuffled(count), 10)] }],
      title: { $concat: ["Volume ", digits(shuffled(count), 7)] },
      price: { $toInt: { $mod: [shuffled(count), 5000] } },
      update_time: { $subtract: ["$update_time", shuffled(count)] },
    };
    await copy(db, model, "books", count, fields, {
      _id: { $concat: ["$_parent", "/", "$_name"] },
    });
    await db
      .collection<{ _id: string }>("publishers")
      .updateOne({ _id: "full" }, { $set: { _children: count } });
  });
}

/** Deleted from the leaves up. `each` is how many there are of it under one parent. */
const TRASH = [
  { table: "deleted_book_editions", tenths: 2, parent: 2, each: 1 },
  { table: "deleted_items", tenths: 1, parent: 3, each: 1 },
  { table: "deleted_books", tenths: 5, parent: 4, each: 5, holder: "book" },
  { table: "deleted_stores", tenths: 1, holder: "store" },
  { table: "deleted_publishers", tenths: 1, holder: "publisher" },
];

/** Books, five to each deleted publisher, and an edition of each. */
async function fillLive(db: Db, count: number): Promise<void> {
  const levels = [
    { table: "books", uid: uidOf(5, N), _parent: uidOf(4, per(5)) },
    { table: "book_editions", uid: uidOf(6, N), _parent: uidOf(5, N) },
  ];
  for (const { table, ...fields } of levels) {
    const named = { ...fields, _name: { $concat: ["a", digits(N, 7)] } };
    const keyed = { _id: { $concat: ["$_parent", "/", "$_name"] } };
    await copy(db, await takeModel(db, table), table, count / 2, named, keyed);
  }
}

/** Fills the trash with whole trees, a millisecond apart, by three deleters in turn. */
export function seedTrash(uri: string, count: number, liveCount = 0): Promise<Seeded> {
  console.error(`Storing ${whole(count)} deletions…`);
  async function write({ grpcAddress }: Server): Promise<void> {
    const client = connectBookstore(grpcAddress);
    const publisher = await client.createPublisher({ publisher: {} });
    const book = await client.createBook({ parent: publisher.path, book: BOOK });
    const store = await client.createStore({ store: { name: "Corner" } });
    await client.deleteBookEdition(
      await client.createBookEdition({ parent: book.path, bookEdition: { displayName: "First" } }),
    );
    await client.deleteItem(
      await client.createItem({ parent: store.path, item: { condition: "new" } }),
    );
    await client.deleteBook(book);
    await client.deleteStore(store);
    await client.deletePublisher(publisher);
    if (liveCount > 0) {
      const { path: parent } = await client.createPublisher({ publisher: {} });
      const { path } = await client.createBook({ parent, book: BOOK });
      await client.createBookEdition({ parent: path, bookEdition: { displayName: "First" } });
    }
    client.close();
  }
  return seeded(uri, write, async (db) => {
    if (liveCount > 0) await fillLive(db, liveCount);
    let before = count;
    for (const [kind, { table, tenths, parent, each = 1, holder }] of TRASH.entries()) {
      const model = await takeModel(db, table);
      const rows = (count * tenths) / 10;
      const fields = {
        _name: { $concat: ["r", digits(N, 7)] },
        uid: uidOf(kind, N),
        ...(parent && { _parent: uidOf(parent, per(each)) }),
        delete_time: { $subtract: ["$delete_time", { $subtract: [before, N] }] },
        deleter: { $concat: ["user-", { $toString: { $mod: [N, 3] } }] },
      };
      const _key = parent ? { $concat: ["$_parent", "/", "$_name"] } : "$_name";
      await copy(
        db,
        model,
        table,
        rows,
        fields,
        { _key },
        { _id: { $concat: ["$_key", ".", "$deletion_id"] } },
      );
      before -= rows;
      if (!holder) continue;
      await takeModel(db, "engine.jobs", { _id: model.uid });
      const job = {
        _id: "$uid",
        kind: "erase",
        due_time: "$expire_time",
        resource: holder,
        deletion: "$_id",
      };
      await db
        .collection(table)
        .aggregate([{ $project: job }, { $merge: { into: "engine.jobs", whenMatched: "fail" } }])
        .toArray();
    }
  });
}

/** A copy of a change, or of the `change` of a delivery: ten to a publisher, a millisecond apart. */
function changeFields(count: number, prefix = "$"): Document {
  const uid = uidOf(7, { $mod: [N, count / 10] });
  const path = { $concat: ["publishers/r", digits({ $mod: [N, count / 10] }, 7)] };
  return {
    _id: { $concat: ["0", digits(N, 12), "000000000000"] },
    uid,
    resource_path: path,
    about: [uid, path],
    change_time: { $subtract: [`${prefix}change_time`, { $subtract: [count, N] }] },
    actor: { $concat: ["user-", { $toString: { $mod: [N, 3] } }] },
  };
}

export async function writeUpdate(server: Server): Promise<void> {
  for (const request of [calls.create("model"), calls.update("model", "changed")]) {
    await runLoad(server, { count: 1, request: () => request });
  }
}

export function seedHistory(uri: string, count: number): Promise<Seeded> {
  console.error(`Storing ${whole(count)} changes…`);
  return seeded(uri, writeUpdate, async (db) => {
    const model = await takeModel(db, "engine.changes", { kind: "UPDATE" });
    await copy(db, model, "engine.changes", count, changeFields(count));
  });
}

/** For a listener whose server has stopped, with one delivery left to copy. */
export async function seedBacklog(db: Db, count: number): Promise<void> {
  const model = await takeModel(db, "engine.deliveries", { "change.kind": "UPDATE" });
  const [listener] = String(model._id).split(" ");
  const change = { $mergeObjects: ["$change", changeFields(count, "$change.")] };
  const _id = { $concat: [`${listener} `, "$change.resource_path", " ", "$change._id"] };
  await copy(db, model, "engine.deliveries", count, { change }, { _id });
}
