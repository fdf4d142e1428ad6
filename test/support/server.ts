/** Real servers on free loopback ports, each with a database of its own on the shared mongod. */

import { MongoClient } from "mongodb";
import { inject } from "vitest";
import { bookstore } from "../../src/bookstore/definition.js";
import { type ServerOptions, startServer } from "../../src/exports/engine.js";
import { DatabasePool, newDatabaseUri } from "./databases.js";

export { bookstore };

/** examples/projects, which the global setup has compiled once for all test files. */
export const projects = { descriptors: Buffer.from(inject("projects") ?? "", "base64") };

/** Any other API is written by one test, and its databases are dropped. */
const pools = new Map([bookstore, projects].map((api) => [api, new DatabasePool()]));

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;

/** Give `mongodbUri` to share another server's database; only its maker empties it at `stop`. */
export async function startTestServer(
  options: ServerOptions = {},
  definition = bookstore,
  code = {},
) {
  const pool = pools.get(definition);
  const mongodbUri = options.mongodbUri ?? pool?.take() ?? newDatabaseUri();
  const logs: Record<string, unknown>[] = [];
  const logDestination = { write: (line: string) => void logs.push(JSON.parse(line)) };
  const defaults = { grpcPort: 0, httpPort: 0, logDestination };
  const server = await startServer(
    { ...definition, ...code },
    { ...defaults, ...options, mongodbUri },
  );
  const mongo = new MongoClient(mongodbUri);
  const db = mongo.db();
  async function stopAll() {
    await server.stop();
    if (!options.mongodbUri) await (pool ? pool.giveBack(mongodbUri, db) : db.dropDatabase());
    await mongo.close();
  }
  let stopped: Promise<void> | undefined;
  return {
    ...server,
    mongodbUri,
    logs,
    db,
    /** Stops the server and leaves its data, for a restart. */
    stopServer: server.stop,
    stop: () => (stopped ??= stopAll()),
  };
}
