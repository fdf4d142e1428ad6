/** Erases what is under an expired or purged resource, in batches, from the leaves up. */

import { setTimeout as sleep } from "node:timers/promises";
import { groupBy } from "../../aep/groups.js";
import { formatPath } from "../../aep/paths.js";
import type { Collection, Resource } from "../../model/resources.js";
import { NOBODY } from "../history/change-row.js";
import { eraseValues } from "../history/forget.js";
import type { Row, Site } from "../rows/layout.js";
import { JOBS, keysUnder, type LiveRow, revisionKey, STUB, tableOf } from "../rows/layout.js";
import type { Transaction } from "../rows/transaction.js";
import type { Store } from "../store.js";
import { stepBudget } from "./runner.js";

const BATCH_SIZE = 500;
/** Erasing rests this many times as long as it works, which leaves the database to callers. */
const REST_RATIO = 1;

/** Up to this many revisions are deleted by their keys: far cheaper than a search. */
const FEW_REVISIONS = 10;

/** Without a `_version`, it may have any number of revisions. */
type Parent = Pick<LiveRow, "uid" | "_children" | "_unrevised"> & { _version?: number; site: Site };

type Found = LiveRow & Parent;

export class Eraser {
  constructor(
    private readonly store: Store,
    private readonly checkpoint: () => Promise<void>,
  ) {}

  /** Also their revisions, and their values in the history. */
  async eraseUnder({ children, revisions }: Resource, parents: Parent[]): Promise<void> {
    const withChildren = parents.filter((parent) => parent._children !== undefined);
    if (withChildren.length > 0) {
      for (const { live, deleted } of children) {
        await this.eraseRows(live, withChildren);
        if (deleted) await this.eraseRows(deleted, withChildren);
      }
    }
    if (revisions) await this.eraseRevisions(revisions, parents);
    const updated = parents.filter(({ _version }) => _version !== 1).map(({ uid }) => uid);
    if (updated.length > 0) await this.step(() => eraseValues(this.store.database, updated));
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
      if (role === "revisions") await this.deleteRows(table, idsOf(rows));
      else await this.eraseResources(collection, withSites(resource, rows, parents));
      // Only a full page may end the turn, or a slow moment would mark many small jobs as long.
      if (rows.length < BATCH_SIZE) return;
      await this.checkpoint();
      after = rows.at(-1)?._id ?? "";
    }
  }

  private async eraseResources(collection: Collection, rows: Found[]): Promise<void> {
    const { resource, role } = collection;
    await this.eraseUnder(resource, rows);
    if (this.store.isHeard && !resource.isOutside) {
      const run = (transaction: Transaction) => removeAloud(transaction, collection, rows);
      return this.step(() => this.store.write(stepBudget(), { needs: [], run }));
    }
    await this.deleteRows(tableOf(collection), idsOf(rows));
    const uids = rows.map(({ uid }) => uid);
    if (role === "deleted") await this.deleteRows(JOBS, uids);
  }

  /** Resuming after a key spares each query a walk over the rows that were just deleted. */
  private findUnder(table: string, parents: Parent[], after: string): Promise<LiveRow[]> {
    const $or = parents
      .map(({ uid }) => ({ _id: keysUnder(uid, after) }))
      .filter(({ _id }) => _id.$lt > after);
    const options = {
      projection: { ...STUB, _unrevised: 1 },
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

const idsOf = (rows: Row[]): string[] => rows.map(({ _id }) => _id);

function withSites({ live }: Resource, rows: LiveRow[], parents: Parent[]): Found[] {
  const byParent = groupBy(rows, ({ _parent }) => _parent);
  return parents.flatMap(({ uid, site }) =>
    (byParent.get(uid) ?? []).map((row) => {
      const path = `${site.path}/${formatPath(live.segments.slice(-1), [row._name])}`;
      return { ...row, site: { path, ancestors: [...site.ancestors, uid] } };
    }),
  );
}

/** Whoever removes a row tells the listeners. One that has expired meanwhile has its own job. */
async function removeAloud({ rows, history }: Transaction, collection: Collection, all: Found[]) {
  const { resource, role } = collection;
  const table = tableOf(collection);
  const stored = await rows.find(table, { _id: { $in: idsOf(all) } }, { projection: { _id: 1 } });
  const present = new Set(idsOf(stored));
  for (const { _id, uid, site } of all) {
    if (!present.has(_id) || (rows.knows(table, _id) && !rows.peek(table, _id))) continue;
    rows.remove(table, _id);
    if (role === "deleted") rows.remove(JOBS, uid);
    history.announce({ resource, site }, { kind: "ERASE", uid, ...NOBODY });
  }
}
