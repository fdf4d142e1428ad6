/** One snapshot, for as long as MongoDB keeps it. It writes nothing, and runs no job. */

import { MongoServerError } from "mongodb";
import { DAY_MS } from "../../aep/duration.js";
import type { Api } from "../../model/api.js";
import { budgetOf } from "../connection/budget.js";
import { RowCache } from "../rows/row-cache.js";
import { View } from "../rows/view.js";
import { withUsedDatabase } from "../schema/format.js";
import { adoptShape } from "../schema/shape-record.js";

/** SnapshotTooOld, and SnapshotUnavailable, as after an index was built. */
const SNAPSHOT_GONE: unknown[] = [239, 246];

/** Unlike a scan, `read` is never run twice: what it has given away cannot be taken back. */
export function onOneSnapshot<T>(
  uri: string,
  api: Api,
  read: (view: View) => Promise<T>,
): Promise<T> {
  return withUsedDatabase(uri, api.shortName, async (database, settings) => {
    await adoptShape(database, api.resources, settings);
    const session = database.client.startSession({ snapshot: true });
    try {
      return await read(new View(new RowCache(database, session, budgetOf(DAY_MS))));
    } catch (error) {
      if (!(error instanceof MongoServerError && SNAPSHOT_GONE.includes(error.code))) throw error;
      throw new Error(
        "MongoDB no longer has the moment at which the export began, so the file is incomplete. " +
          "Export one tree at a time with --under, or raise minSnapshotHistoryWindowInSeconds.",
      );
    } finally {
      await session.endSession();
    }
  });
}
