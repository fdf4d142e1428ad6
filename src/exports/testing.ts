/** `aep-bookstore/testing`: a real Bookstore inside your own tests. */

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bookstore } from "../bookstore/definition.js";
import { mongodFromEnvironment } from "../server/database-source.js";
import { type RunningServer, type ServerOptions, startServer } from "../server/start.js";

export type { RunningServer, ServerOptions };

/** Unless told otherwise: free ports, only errors logged, and a database that `stop` removes. */
export async function startBookstore(options: ServerOptions = {}): Promise<RunningServer> {
  const scratch = await mkdtemp(join(tmpdir(), "bookstore-"));
  const removeScratch = () => rm(scratch, { recursive: true, force: true });
  const { mongod, source } = mongodFromEnvironment();
  const defaults: ServerOptions = {
    grpcPort: 0,
    httpPort: 0,
    dataDir: scratch,
    logLevel: "error",
    mongod,
    mongodSource: source,
  };
  try {
    const server = await startServer(bookstore, { ...defaults, ...options });
    return { ...server, stop: () => server.stop().finally(removeScratch) };
  } catch (error) {
    await removeScratch();
    throw error;
  }
}
