/** Erases what is under an expired or purged resource, in batches, from the leaves up. */

import { setTimeout as sleep } from "node:timers/promises";
import type { Collection, Resource } from "../../model/resources.js";
import { JOBS, keysUnder, type LiveRow, revisionKey, tableOf } from "../rows/layout.js";
import type { Store } from "../store.js";
import { stepBudget } from "./runner.js";

const BATCH_SIZE = 500;
/** Erasing rests this many times as long as it works, which leaves the database to callers. */
const REST_RATIO = 1;

/** Up to this many revisions are deleted by their keys: far cheaper than a search. */
const FEW_REVISIONS = 10;

/** Without a `_version`, it may have any number of revisions. */
type Parent = Pick<LiveRow, "uid" | "_children" | "_unrevised"> & { _version?: number };

export class Eraser {
  constructor(
    private readonly store: Store,
    private readonly checkpoint: () => Promise<void>,
  ) {}

  async eraseUnder({ children, revisions }: Resource, parents: Parent[]): Promise<void> {
    const withChildren = parents.filter((parent) => parent._children !== undefined);
    if (withChildren.length > 0) {
      for (const { live, deleted } of children) {
        await this.eraseRows(live, withChildren);
        if (deleted) await this.eraseRows(deleted, withChildren);
      }
    }
    if (revisions) await this.eraseRevisions(revisions, parents);
  }

  private async eraseRevisions(revisions: Collection, parents: Parent[]): Promise<void> {
    const keys: string[] = [];
    const others: Parent[] = [];
    for (const parent of parents.filter(({ _unrevised }) => !_unrevised)) {
      const { uid, _version: newest = Number.POSITIVE_INFINITY } = parent;
      if (newest > FEW_REVISIONS) {
        others.push(parent);
      } else {
        for (let version = 1; version <= newest; version++) keys.push(revisionKey(uid, version));
      }
    }
    if (keys.length > 0) await this.deleteRows(tableOf(revisions), keys);
    if (others.length > 0) await this.eraseRows(revisions, others);
  }

  /** A row goes only after what is under it, so an interrupted job finds the rest again. */
  private async eraseRows(collection: Collection, parents: Parent[]): Promise<void> {
    const { role, resource } = collection;
    const table = tableOf(collection);
    let after = "";
    for (;;) {
      const rows = await this.step(() => this.findUnder(table, parents, after));
      if (rows.length === 0) return;
      if (role !== "revisions") await this.eraseUnder(resource, rows);
      const ids = rows.map((row) => row._id);
      const uids = rows.map((row) => row.uid);
      await this.deleteRows(table, ids);
      if (role === "deleted") await this.deleteRows(JOBS, uids);
      await this.checkpoint();
      if (rows.length < BATCH_SIZE) return;
      after = rows.at(-1)?._id ?? "";
    }
  }

  /** Resuming after a key spares each query a walk over the rows that were just deleted. */
  private findUnder(table: string, parents: Parent[], after: string): Promise<LiveRow[]> {
    const $or = parents
      .map(({ uid }) => ({ _id: keysUnder(uid, after) }))
      .filter(({ _id }) => _id.$lt > after);
    const options = {
      projection: { uid: 1, _children: 1, _version: 1, _unrevised: 1 },
      hint: "_id_",
      limit: BATCH_SIZE,
    };
    return this.store.scan(stepBudget(), ({ rows }) =>
      rows.find<LiveRow>(table, { $or }, { ...options, sort: { _id: 1 } }),
    );
  }

  private async deleteRows(table: string, ids: string[]): Promise<void> {
    await this.step(() => this.store.database.table(table).deleteMany({ _id: { $in: ids } }));
  }

  private async step<T>(work: () => Promise<T>): Promise<T> {
    const started = performance.now();
    const result = await work();
    await sleep((performance.now() - started) * REST_RATIO);
    return result;
  }
}
