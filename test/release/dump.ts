/** A database as lines of canonical Extended JSON, which keeps the BSON type of every value. */

import { BSON, type Db, MongoClient } from "mongodb";

const CANONICAL = { relaxed: false };

/** For each table, a line with its indexes and then a line for each row. */
export async function dump(db: Db) {
  const entries = [];
  const tables = (await db.listCollections().toArray()).map(({ name }) => name);
  for (const table of tables.sort()) {
    const rows = db.collection(table).find({}, { sort: { _id: 1 }, promoteValues: false });
    entries.push({ table, indexes: await db.collection(table).indexes() });
    for await (const row of rows) entries.push({ table, row });
  }
  return entries.map((entry) => BSON.EJSON.stringify(entry, CANONICAL));
}

export async function load(uri: string, lines: string[]) {
  const entries = lines.map((line) => BSON.EJSON.parse(line, CANONICAL));
  const mongo = new MongoClient(uri);
  async function loadTable({ table, indexes }) {
    const rows = entries.filter((entry) => entry.table === table && entry.row);
    await mongo.db().command({ createIndexes: table, indexes });
    if (rows.length === 0) return;
    await mongo
      .db()
      .collection(table)
      .insertMany(rows.map(({ row }) => row));
  }
  const tables = entries.filter(({ indexes }) => indexes);
  await Promise.all(tables.map(loadTable)).finally(() => mongo.close());
}
