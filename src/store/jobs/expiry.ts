/** The end of a deletion's stay, as the history, the listeners and the audit log are told of it. */

import { WILDCARD } from "../../aep/paths.js";
import type { Resource } from "../../model/resources.js";
import { countedChildren, pathOf } from "../../model/resources.js";
import { NOBODY } from "../history/change-row.js";
import { siteOfNode } from "../history/recorder.js";
import { underAny } from "../lists/pipeline.js";
import { Ancestors } from "../rows/ancestors.js";
import type { EraseJobRow, Site, Stub } from "../rows/layout.js";
import { splitDeletionKey, tableOf, trashTableOf } from "../rows/layout.js";
import type { Transaction } from "../rows/transaction.js";
import type { View } from "../rows/view.js";
import type { Store } from "../store.js";
import { stepBudget } from "./runner.js";

export interface Expiry {
  resource_type: string;
  /** Absent if it is no longer known. */
  path: string | undefined;
  uid: string;
  deletion_id: string;
  child_count: number | undefined;
}

/** A job that was leased before has been reported then. */
const expiringAmong = (jobs: EraseJobRow[]) =>
  jobs.flatMap(({ _id: uid, deletion, leased, site }) =>
    deletion && !leased
      ? { _id: deletion, uid, _version: 0, site, ...splitDeletionKey(deletion) }
      : [],
  );

/** Before format 3 a job had no site. What cannot be found out of it shows as `-`. */
export function lastSiteOf(resource: Resource, { site, deletion }: EraseJobRow): Site {
  if (site) return site;
  const { _parent, _name } = splitDeletionKey(deletion ?? "");
  const ids = resource.lineage.map(() => WILDCARD).with(-1, _name || WILDCARD);
  return { path: pathOf({ resource, ids }), ancestors: _parent ? [_parent] : [] };
}

/** The site of each row that still has a way up, by its `uid`. */
export async function sitesOf(view: View, resource: Resource, rows: Stub[]) {
  const nodes = await new Ancestors(view, "trash").attach(resource, rows);
  return new Map(nodes.map((node) => [node.row.uid, siteOfNode(node)]));
}

/**
 * Undelete removes the deletion and its job too, so of the two transactions only one commits: a
 * tree is restored whole or not at all. From here on, nothing can reach or add to it.
 */
export async function expire(
  transaction: Transaction,
  resource: Resource,
  jobs: EraseJobRow[],
): Promise<EraseJobRow[]> {
  const { rows, history } = transaction;
  // An ancestor may have moved since the deletion.
  const sites = await sitesOf(transaction, resource, expiringAmong(jobs));
  return jobs.map((stored) => {
    if (!stored.deletion) return stored;
    rows.remove(trashTableOf(resource), stored.deletion);
    const job = { ...stored, site: sites.get(stored._id) ?? stored.site };
    const facts = { kind: "ERASE", uid: job._id, ...NOBODY } as const;
    if (!job.leased) history.record({ resource, site: lastSiteOf(resource, job) }, facts);
    return job;
  });
}

export async function expiriesAmong(
  store: Store,
  resource: Resource,
  jobs: EraseJobRow[],
): Promise<Expiry[]> {
  const rows = expiringAmong(jobs);
  if (rows.length === 0) return [];
  const uids = rows.map(({ uid }) => uid);
  // There is no second chance to report them, so if this fails they go without a count.
  const children = await store
    .scan(stepBudget(), (view) => countChildren(view, resource, uids))
    .catch(() => undefined);
  return rows.map(({ uid, deletion_id, site }) => ({
    resource_type: resource.live.typeName,
    path: site?.path,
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
