/** Has a release write a database, and then answer questions about a copy of it. */

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MongoClient } from "mongodb";
import { startEmbedded } from "../../../src/embedded/index.js";
import { MONGOD } from "../../support/mongod.js";
import { dump, load } from "../dump.js";
import { visit } from "../visitor.js";
import { interview } from "./interview.js";
import { populate } from "./populate.js";

export async function recordStoredData(startBookstore) {
  const dataDir = await mkdtemp(join(tmpdir(), "bookstore-release-"));
  const mongod = await startEmbedded({ ...MONGOD, dataDir, report: console.error });
  const uriOf = (name: string) => Object.assign(new URL(mongod.uri), { pathname: name }).href;
  const open = (mongodbUri: string) => visit((access) => startBookstore({ ...access, mongodbUri }));
  try {
    const { rows, retriable } = await write(await open(uriOf("written")), uriOf("written"));
    await load(uriOf("copy"), rows);
    const reader = await open(uriOf("copy"));
    return { rows, exchanges: await interview(reader, retriable).finally(reader.stop) };
  } finally {
    await mongod.stop();
    await rm(dataDir, { recursive: true });
  }
}

async function write(visitor, uri: string) {
  const mongo = new MongoClient(uri);
  const session = mongo.startSession();
  try {
    const { retriable, startJobs } = await populate(visitor);
    session.startTransaction();
    await startJobs(mongo.db(), session);
    return { rows: await dump(mongo.db()), retriable };
  } finally {
    await session.endSession();
    await visitor.stop();
    await mongo.close();
  }
}
