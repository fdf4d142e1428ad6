/** Where a server's MongoDB comes from: the given URI, or the embedded database. */

import { existsSync } from "node:fs";
import {
  defaultDataDir,
  type EmbeddedDatabase,
  findRunning,
  type MongodSource,
  mongodSources,
  startEmbedded,
} from "../embedded/index.js";
import type { Settings } from "./settings.js";

interface DatabaseRequest {
  settings: Settings;
  /** Names the default data folder, so that two APIs on one machine keep apart. */
  shortName: string;
  report(line: string): void;
}

/** For code that starts a database with no command line to read its variables. */
export function mongodFromEnvironment(): { mongod?: string; source?: MongodSource } {
  return {
    mongod: process.env.BOOKSTORE_MONGOD,
    source: mongodSources.find((source) => source === process.env.BOOKSTORE_MONGOD_SOURCE),
  };
}

const notOurs = (uri: string): EmbeddedDatabase => ({ uri, stop: async () => {} });

const dataDirOf = ({ settings, shortName }: DatabaseRequest): string =>
  settings.dataDir || defaultDataDir(shortName);

export async function provideDatabase(request: DatabaseRequest): Promise<EmbeddedDatabase> {
  const { mongodbUri, mongod, mongodSource: source } = request.settings;
  if (mongodbUri) return notOurs(mongodbUri);
  return startEmbedded({ dataDir: dataDirOf(request), mongod, source, report: request.report });
}

/** A mistyped folder would otherwise become a new database. */
export function requireDatabase(request: DatabaseRequest): void {
  if (request.settings.mongodbUri || existsSync(dataDirOf(request))) return;
  throw new Error(`There is no database at ${dataDirOf(request)}; check --data-dir and --proto.`);
}

/** For a command that may run beside the server whose embedded database it wants. */
export async function joinDatabase(request: DatabaseRequest): Promise<EmbeddedDatabase> {
  if (request.settings.mongodbUri) return provideDatabase(request);
  const running = await findRunning(dataDirOf(request));
  return running ? notOurs(running) : provideDatabase(request);
}
