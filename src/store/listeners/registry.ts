/**
 * Which listeners an API has. The settings name them, so that every instance and every import
 * leaves its changes for them, whether it has their code or not.
 */

import { setTimeout as sleep } from "node:timers/promises";
import { DAY_MS, LONGEST_RETENTION_DAYS } from "../../aep/duration.js";
import type { Resource } from "../../model/resources.js";
import type { Database } from "../connection/database.js";
import { FOLLOWED_WITHIN_MS } from "../connection/majority.js";
import { Scheduler } from "../jobs/schedule.js";
import type { Row } from "../rows/layout.js";
import { DELIVERIES, keysStartingWith, SETTINGS } from "../rows/layout.js";
import type { Store } from "../store.js";
import { listenerKey, rowsOf } from "./delivery-row.js";

/** One for each listener, beside the settings. */
export interface ListenerRow extends Row {
  /** The instance that delivers, until `lease_end`. That time also tells when one last did. */
  holder?: string;
  lease_end: Date;
  /** Every deletion has a job, so none expires unheard. */
  is_scheduled?: boolean;
}

export const listenerRows = (database: Database) => database.table<ListenerRow>(SETTINGS);
export const rowIdOf = (key: string): string => `listener ${key}`;

const settingsOf = (database: Database) =>
  database.table<{ _id: string; listeners: string[] }>(SETTINGS);

/** Resolves once this instance's own writes are heard. The others follow within two seconds. */
export async function register({ database }: Store, key: string): Promise<void> {
  const $setOnInsert = { lease_end: database.clock.now() };
  await listenerRows(database).updateOne({ _id: rowIdOf(key) }, { $setOnInsert }, { upsert: true });
  if (database.listeners.includes(key)) return;
  await settingsOf(database).updateOne({ _id: "settings" }, { $addToSet: { listeners: key } });
  // The first may only join a read that began before the update.
  await database.majority.confirm();
  await database.majority.confirm();
}

/** A deletion from before the first listener may have no job, and the TTL index would tell nobody. */
export async function scheduleEverything(
  store: Store,
  resources: readonly Resource[],
  key: string,
  signal: AbortSignal,
): Promise<void> {
  const rows = listenerRows(store.database);
  const _id = rowIdOf(key);
  if ((await rows.findOne({ _id }))?.is_scheduled) return;
  await sleep(2 * FOLLOWED_WITHIN_MS, undefined, { signal });
  const scheduler = new Scheduler(store, resources, (LONGEST_RETENTION_DAYS + 1) * DAY_MS);
  for (let started = performance.now(); await scheduler.step(); started = performance.now()) {
    await sleep(performance.now() - started, undefined, { signal });
  }
  await rows.updateOne({ _id }, { $set: { is_scheduled: true } });
}

const UNSEEN_MS = DAY_MS;
/** After an outage, the instance that has the listener need not be the first to start. */
const NOTICE_MS = 10 * 60_000;
const LOOK_EVERY_MS = 60_000;
const BATCH_SIZE = 2000;

/** Drops a listener that no instance has had for a day, with what it has not heard. */
export class Retirement {
  private readonly noticed = new Map<string, number>();
  private lookedAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly store: Store,
    private readonly ownKeys: readonly string[],
    private readonly warn: (message: string) => void,
  ) {}

  async step(signal: AbortSignal): Promise<boolean> {
    const { database, apiName } = this.store;
    const now = this.store.now().getTime();
    if (Math.abs(now - this.lookedAt) < LOOK_EVERY_MS) return false;
    const all = keysStartingWith(rowIdOf(listenerKey(apiName, "")));
    for (const { _id, lease_end } of await listenerRows(database).find({ _id: all }).toArray()) {
      const key = _id.slice(rowIdOf("").length);
      const noticed = this.noticed.get(key);
      if (this.ownKeys.includes(key) || now - lease_end.getTime() < UNSEEN_MS) {
        this.noticed.delete(key);
      } else if (noticed === undefined) {
        this.noticed.set(key, now);
        this.warn(`No server has had the listener ${key} for a day; it is dropped in ten minutes`);
      } else if (now - noticed >= NOTICE_MS) await this.drop(key, signal);
    }
    this.lookedAt = now;
    return false;
  }

  /** Its own row goes last, so that another instance can finish this. */
  private async drop(key: string, signal: AbortSignal): Promise<void> {
    const { database } = this.store;
    await settingsOf(database).updateOne({ _id: "settings" }, { $pull: { listeners: key } });
    await sleep(2 * FOLLOWED_WITHIN_MS, undefined, { signal });
    const table = database.table(DELIVERIES);
    let count = 0;
    while (!database.listeners.includes(key)) {
      const found = table.find({ _id: rowsOf(key) }, { projection: { _id: 1 }, limit: BATCH_SIZE });
      const ids = await found.map(({ _id }) => _id).toArray();
      if (ids.length === 0) {
        await listenerRows(database).deleteOne({ _id: rowIdOf(key) });
        break;
      }
      count += (await table.deleteMany({ _id: { $in: ids } })).deletedCount;
      signal.throwIfAborted();
    }
    this.warn(`Dropped the listener ${key}, and ${count} change(s) that it had not heard`);
  }
}
