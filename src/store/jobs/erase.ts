/** The jobs that end an expired or purged resource, in three lanes, so that no small one waits. */

import { countedChildren, type Resource } from "../../model/resources.js";
import { underAny } from "../lists/pipeline.js";
import { Ancestors } from "../rows/ancestors.js";
import { type EraseJobRow, splitDeletionKey, tableOf, trashTableOf } from "../rows/layout.js";
import type { View } from "../rows/view.js";
import type { Store } from "../store.js";
import { originalPathOf } from "../trash/entry.js";
import { Eraser } from "./eraser.js";
import { type JobKind, stepBudget } from "./runner.js";

export interface Expiry {
  resource_type: string;
  /** Absent if an ancestor is gone too. */
  path: string | undefined;
  uid: string;
  deletion_id: string;
  child_count: number | undefined;
}

const QUICK_TURN_MS = 500;
const LONG_TURN_MS = 3000;
const BACKLOG_AFTER_MS = 2000;

export function eraseJobs(
  store: Store,
  resources: readonly Resource[],
  onExpiry: (expiry: Expiry) => void,
): JobKind<EraseJobRow>[] {
  const known = { resource: { $in: resources.map(({ singular }) => singular) } };
  const resourceOf = (job: EraseJobRow): Resource => {
    const resource = resources.find(({ singular }) => singular === job.resource);
    if (!resource) throw new Error(`Cannot erase a ${job.resource}: the API has no such resource`);
    return resource;
  };
  const common: Omit<JobKind<EraseJobRow>, "batchSize"> = {
    kind: "erase",
    // Undelete removes this row and the job too, so of the two transactions only one commits:
    // a tree is restored whole or not at all. From here on, nothing can reach or add to it.
    onLease({ rows }, job) {
      if (job.deletion) rows.remove(trashTableOf(resourceOf(job)), job.deletion);
    },
    async run(jobs, checkpoint) {
      const groups = [...new Set(jobs.map(resourceOf))].map((resource) => ({
        resource,
        own: jobs.filter((job) => job.resource === resource.singular),
      }));
      for (const { resource, own } of groups) {
        for (const expiry of await expiriesAmong(store, resource, own)) onExpiry(expiry);
      }
      const eraser = new Eraser(store, checkpoint);
      for (const { resource, own } of groups) {
        // The row is gone, and with it the knowledge of whether it ever had children.
        const parents = own.map((job) => ({ uid: job._id, _children: 0 }));
        await eraser.eraseUnder(resource, parents);
      }
    },
  };
  const short = { ...known, long: { $ne: true } };
  const overdue = (now: Date) => ({
    ...short,
    due_time: { $lte: new Date(now.getTime() - BACKLOG_AFTER_MS) },
  });
  return [
    // The newest first, so that a purge is quick however many deletions have just expired.
    { ...common, only: () => short, batchSize: 1, newestFirst: true, turnMs: QUICK_TURN_MS },
    { ...common, only: overdue, batchSize: 100, turnMs: LONG_TURN_MS },
    { ...common, only: () => ({ ...known, long: true }), batchSize: 1, turnMs: LONG_TURN_MS },
  ];
}

/** A job that was leased before has been reported then. */
async function expiriesAmong(
  store: Store,
  resource: Resource,
  jobs: EraseJobRow[],
): Promise<Expiry[]> {
  const rows = jobs.flatMap(({ _id: uid, deletion, leased }) =>
    deletion && !leased ? { _id: deletion, uid, _version: 0, ...splitDeletionKey(deletion) } : [],
  );
  if (rows.length === 0) return [];
  // There is no second chance to report them, so if this fails they go without these.
  const nodes = await store
    .scan(stepBudget(), (view) => new Ancestors(view, "trash").attach(resource, rows))
    .catch(() => []);
  const uids = rows.map(({ uid }) => uid);
  const children = await store
    .scan(stepBudget(), (view) => countChildren(view, resource, uids))
    .catch(() => undefined);
  const paths = new Map(nodes.map((node) => [node.row.uid, originalPathOf(node)]));
  const resource_type = resource.live.typeName;
  return rows.map(({ uid, deletion_id }) => ({
    resource_type,
    path: paths.get(uid),
    uid,
    deletion_id,
    child_count: children && (children.get(uid) ?? 0),
  }));
}

/** From the keys of the children, since the TTL index may have taken the row that had the count. */
async function countChildren(
  { rows }: View,
  resource: Resource,
  uids: string[],
): Promise<Map<string, number>> {
  const pipeline = [
    { $match: underAny(uids) },
    { $group: { _id: { $first: { $split: ["$_id", "/"] } }, count: { $sum: 1 } } },
  ];
  const counts = new Map<string, number>();
  for (const { live } of countedChildren(resource)) {
    for (const { _id, count } of await rows.aggregate(tableOf(live), pipeline)) {
      counts.set(_id, (counts.get(_id) ?? 0) + count);
    }
  }
  return counts;
}
