/** What the history forgets: changes that have had their time, and the values of erased resources. */

import { setTimeout as sleep } from "node:timers/promises";
import type { Document } from "mongodb";
import type { Resource } from "../../model/resources.js";
import type { Database } from "../connection/database.js";
import { underWay } from "../jobs/runner.js";
import type { SettingsRow } from "../rows/layout.js";
import { CHANGES, HISTORY_FORMAT, JOBS, keysStartingWith, SETTINGS } from "../rows/layout.js";
import type { View } from "../rows/view.js";
import type { Store } from "../store.js";
import type { ChangeRow } from "./change-row.js";
import { BY_TIME } from "./change-row.js";

const INTERVAL_MS = 60_000;
const BATCH_SIZE = 2000;

export async function eraseValues(database: Database, uids: string[]): Promise<void> {
  const updates = { about: { $in: uids }, before: { $exists: true } };
  await database.table(CHANGES).updateMany(updates, { $unset: { before: 1, after: 1, keys: 1 } });
}

/** The changes as they will be once the erasures that are under way have reached them. */
export async function withoutErasedValues(view: View, changes: ChangeRow[]): Promise<ChangeRow[]> {
  const treeOf = ({ uid, ancestors }: ChangeRow) => [...ancestors, uid];
  const uids = [...new Set(changes.filter(({ before }) => before).flatMap(treeOf))];
  if (uids.length === 0) return changes;
  const query = { _id: { $in: uids }, ...underWay(view.now) };
  const erasing = new Set((await view.rows.find(JOBS, query)).map(({ _id }) => _id));
  return changes.map((change) => {
    const { before, after, keys, ...rest } = change;
    return treeOf(change).some((uid) => erasing.has(uid)) ? rest : change;
  });
}

/** Not a TTL index, which would hold each change to the `--history` that it was written under. */
export class Trimmer {
  private reached = Number.NEGATIVE_INFINITY;
  /** Also those of types that the API no longer has, but none of another API. */
  private readonly ownTypes: Document;

  constructor(
    private readonly store: Store,
    resources: readonly Resource[],
  ) {
    const domains = new Set(resources.map(({ live }) => live.typeName.replace(/\/.*/, "/")));
    this.ownTypes = { $or: [...domains].map((one) => ({ resource_type: keysStartingWith(one) })) };
  }

  /** Returns whether there may be more to do. */
  async step(): Promise<boolean> {
    const { database, historyMs } = this.store;
    const cutoff = new Date(this.store.now().getTime() - historyMs);
    const isRecent = Math.abs(cutoff.getTime() - this.reached) < INTERVAL_MS;
    if (isRecent || database.format < HISTORY_FORMAT) return false;
    const started = performance.now();
    const table = database.table(CHANGES);
    const ids = await table
      .find({ change_time: { $lt: cutoff }, ...this.ownTypes })
      .project({ _id: 1 })
      .hint(BY_TIME)
      .limit(BATCH_SIZE)
      .map(({ _id }): string => _id)
      .toArray();
    if (ids.length > 0 || historyMs === 0) {
      const $max = { history_since: cutoff };
      await database.table<SettingsRow>(SETTINGS).updateOne({ _id: "settings" }, { $max });
      await table.deleteMany({ _id: { $in: ids } });
    }
    if (ids.length < BATCH_SIZE) this.reached = cutoff.getTime();
    // As much rest as work leaves the database to callers.
    else await sleep(performance.now() - started);
    return ids.length === BATCH_SIZE;
  }
}
