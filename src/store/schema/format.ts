/**
 * The storage format of a database. A release reads every format up to its own, and writes the
 * one that it finds, so that an older release can run beside it until `upgradeFormat`.
 */

import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../aep/api-error.js";
import { Database } from "../connection/database.js";
import { FOLLOWED_WITHIN_MS } from "../connection/majority.js";
import { FORMAT_MARK } from "../connection/uri.js";
import { FORMAT_VERSION, HISTORY_FORMAT, SETTINGS, type SettingsRow } from "../rows/layout.js";

export function checkFormat({ format_version: found }: SettingsRow): void {
  if (found <= FORMAT_VERSION) return;
  throw new Error(
    `The database has storage format ${found}, and this release reads up to ${FORMAT_VERSION}; ` +
      "run a newer release.",
  );
}

/** For a command that works on a database that a server has prepared. */
export async function withUsedDatabase<T>(
  uri: string,
  defaultName: string,
  use: (database: Database, settings: SettingsRow) => Promise<T>,
): Promise<T> {
  const database = await Database.connect(uri, defaultName);
  try {
    const settings = await database.table<SettingsRow>(SETTINGS).findOne({ _id: "settings" });
    if (!settings) {
      throw new Error(
        `No server has used the database ${database.db.databaseName}; ` +
          "check the URI or the data folder, and --proto.",
      );
    }
    checkFormat(settings);
    return await use(database, settings);
  } finally {
    await database.close();
  }
}

/** Every row of an older format is valid in the newest, so none is rewritten. */
export function upgradeFormat(
  uri: string,
  defaultName: string,
  force: boolean,
): Promise<{ from: number; to: number }> {
  return withUsedDatabase(uri, defaultName, async (database, { format_version: from }) => {
    const older = from < FORMAT_VERSION && !force ? await olderInstances(database) : [];
    if (older.length > 0) {
      throw new Error(
        `An older release is still connected from ${older.join(", ")}, and would misread the ` +
          "new format. Replace it first, or pass --force if it serves another database.",
      );
    }
    // Without a majority the write would take effect later, and wait in silence until then.
    await database.majority.confirm().catch((cause: unknown) => {
      const advice = "bring a data-bearing member back, and run this again";
      throw new Error(`The database cannot get a write to a majority; ${advice}.`, { cause });
    });
    const isNewHistory = from < HISTORY_FORMAT;
    const history_since = new Date(database.clock.now().getTime() + FOLLOWED_WITHIN_MS);
    const $max = { format_version: FORMAT_VERSION, ...(isNewHistory && { history_since }) };
    await database.table<SettingsRow>(SETTINGS).updateOne({ _id: "settings" }, { $max });
    if (isNewHistory) await sleep(FOLLOWED_WITHIN_MS);
    return { from, to: FORMAT_VERSION };
  });
}

/** The hosts of this user's connections with the service's name and without this format's mark. */
async function olderInstances({ client }: Database): Promise<string[]> {
  const connections = await client
    .db("admin")
    .aggregate<{
      client?: string;
      client_s?: string;
      clientMetadata: { driver: { name: string } };
    }>([
      // An idle session may be all that is left of an instance that died in a transaction.
      { $currentOp: { idleConnections: true, idleSessions: false, localOps: true } },
      { $match: { appName: client.options.appName, clientMetadata: { $exists: true } } },
    ])
    .toArray()
    .catch(explainBlindness);
  const older = connections.filter(
    ({ clientMetadata }) => !clientMetadata.driver.name.includes(FORMAT_MARK),
  );
  return [...new Set(older.map((one) => (one.client ?? one.client_s ?? "").replace(/:\d+$/, "")))];
}

/** Atlas Free and Flex have no `$currentOp`, and a `mongos` wants the `inprog` privilege for it. */
function explainBlindness(cause: unknown): never {
  throw new Error(
    `Cannot see whether an older release is still connected (${messageOf(cause)}). ` +
      "Make sure that none is, as it would misread the new format, and then pass --force.",
    { cause },
  );
}
