/** `aep-bookstore/testing`: a real server inside your own tests, of the Bookstore or of your API. */

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bookstore } from "../bookstore/definition.js";
import { SCOPES } from "../call/access.js";
import type { ApiDefinition, ProtoDefinition } from "../call/definition.js";
import { mongodFromEnvironment } from "../server/database-source.js";
import { type RunningServer, type ServerOptions, startServer } from "../server/start.js";
import { newTestIssuer } from "../server/tokens/test-issuer.js";

export type { RunningServer, ServerOptions };

export interface TestOptions extends ServerOptions {
  /** Turns access control on, with keys of its own. It is on by default where there are tenants. */
  tokens?: boolean;
}

export interface TestServer extends RunningServer {
  /**
   * A token with these claims. Its `sub` is `tester` unless they have one. `scopes` are such as
   * `read` or `operator`; without them it has `read`, `write`, `restore` and `purge`.
   */
  token(claims?: { scopes?: readonly string[]; [claim: string]: unknown }): Promise<string>;
}

/** Unless told otherwise: free ports, only errors logged, and a database that `stop` removes. */
export async function startApi(
  definition: ApiDefinition | ProtoDefinition,
  { tokens, ...options }: TestOptions = {},
): Promise<TestServer> {
  const scratch = await mkdtemp(join(tmpdir(), "bookstore-"));
  const removeScratch = () => rm(scratch, { recursive: true, force: true });
  const { mongod, source } = mongodFromEnvironment();
  const defaults: ServerOptions = {
    grpcPort: 0,
    httpPort: 0,
    dataDir: join(scratch, "data"),
    logLevel: "error",
    mongod,
    mongodSource: source,
  };
  try {
    const hasTenants = Boolean(options.tenant ?? definition.tenant) && !options.jwks;
    const issuer = (tokens ?? hasTenants) ? await newTestIssuer(scratch) : undefined;
    const server = await startServer(definition, { ...defaults, ...issuer?.settings, ...options });
    return {
      ...server,
      async token({ scopes = SCOPES, ...claims } = {}) {
        if (!issuer)
          throw new Error("This server takes no tokens; start it with { tokens: true }.");
        const scope = scopes.map((one) => `${server.apiName}.${one}`).join(" ");
        return issuer.sign({ sub: "tester", scope, ...claims });
      },
      stop: () => server.stop().finally(removeScratch),
    };
  } catch (error) {
    await removeScratch();
    throw error;
  }
}

export const startBookstore = (options?: TestOptions): Promise<TestServer> =>
  startApi(bookstore, options);
