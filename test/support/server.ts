/** Real servers on free loopback ports, each with a database of its own on the shared mongod. */

import { randomUUID } from "node:crypto";
import { MongoClient } from "mongodb";
import { inject } from "vitest";
import { bookstore } from "../../src/bookstore/definition.js";
import { type ServerOptions, startServer } from "../../src/exports/engine.js";

export { bookstore };

/** examples/projects, which the global setup has compiled once for all test files. */
export const projects = { descriptors: Buffer.from(inject("projects") ?? "", "base64") };

export function newDatabaseUri() {
  const uri = new URL(inject("mongodbUri"));
  uri.pathname = `/test-${randomUUID()}`;
  return uri.href;
}

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;

/** Give `mongodbUri` to share another server's database; only its maker drops it at `stop`. */
export async function startTestServer(options: ServerOptions = {}, definition = bookstore) {
  const mongodbUri = options.mongodbUri ?? newDatabaseUri();
  const logs: Record<string, unknown>[] = [];
  const logDestination = { write: (line: string) => void logs.push(JSON.parse(line)) };
  const defaults = { grpcPort: 0, httpPort: 0, logDestination };
  const server = await startServer(definition, { ...defaults, ...options, mongodbUri });
  const mongo = new MongoClient(mongodbUri);
  return {
    ...server,
    mongodbUri,
    logs,
    db: mongo.db(),
    /** Stops the server and leaves its data, for a restart. */
    stopServer: server.stop,
    async stop() {
      await server.stop();
      if (!options.mongodbUri) await mongo.db().dropDatabase();
      await mongo.close();
    },
  };
}
