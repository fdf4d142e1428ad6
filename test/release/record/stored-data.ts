/** Has a release write its databases, and then answer questions about a copy of each. */

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MongoClient } from "mongodb";
import { startEmbedded } from "../../../src/embedded/index.js";
import { MONGOD } from "../../support/mongod.js";
import { OWN_API } from "../baselines.js";
import { dump, load } from "../dump.js";
import { visit } from "../visitor.js";
import { interview } from "./interview.js";
import { interviewLibrary, LIBRARY_PROTOS, populateLibrary } from "./library.js";
import { populate } from "./populate.js";

export async function recordStoredData({ startBookstore, startServer }) {
  const dataDir = await mkdtemp(join(tmpdir(), "bookstore-release-"));
  const mongod = await startEmbedded({ ...MONGOD, dataDir, report: console.error });
  const uriOf = (name: string) => Object.assign(new URL(mongod.uri), { pathname: name }).href;
  try {
    return {
      bookstore: await recordBookstore(startBookstore, uriOf("written"), uriOf("copy")),
      library: await recordLibrary(startServer, uriOf("library"), uriOf("library-copy")),
    };
  } finally {
    await mongod.stop();
    await rm(dataDir, { recursive: true });
  }
}

async function recordBookstore(startBookstore, written: string, copy: string) {
  const open = (mongodbUri: string) => visit((access) => startBookstore({ ...access, mongodbUri }));
  const { rows, retriable } = await write(await open(written), written);
  await load(copy, rows);
  const reader = await open(copy);
  return { rows, exchanges: await interview(reader, retriable).finally(reader.stop) };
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

async function recordLibrary(startServer, written: string, copy: string) {
  const servingOn = (mongodbUri: string) => async (name: string, use) => {
    const definition = { proto: join(LIBRARY_PROTOS, `${name}.proto`) };
    const options = { mongodbUri, grpcPort: 0, httpPort: 0, logLevel: "error" };
    const start = (access) => startServer(definition, { ...access, ...options });
    const visitor = await visit(start, OWN_API);
    await use(visitor).finally(visitor.stop);
  };
  const retriable = await populateLibrary(servingOn(written));
  const mongo = new MongoClient(written);
  const rows = await dump(mongo.db()).finally(() => mongo.close());
  await load(copy, rows);
  return { rows, exchanges: await interviewLibrary(servingOn(copy), retriable) };
}
