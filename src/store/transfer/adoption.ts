/** The writes of an import that no call makes: into the trash, under a deletion, and of revisions. */

import { randomUUID } from "node:crypto";
import type { Message } from "../../aep/fields.js";
import { siteOf, siteOfNode } from "../history/recorder.js";
import type { TreeNode } from "../rows/ancestors.js";
import { isDeleted, lineageOf } from "../rows/ancestors.js";
import { impliedRow } from "../rows/implied.js";
import type { DeletedRow, LiveRow } from "../rows/layout.js";
import { keyOf, tableOf, trashTableOf } from "../rows/layout.js";
import type { KeptRevision, Past, Step } from "../rows/past.js";
import { placeOf } from "../rows/past.js";
import type { Transaction } from "../rows/transaction.js";
import { SCHEDULED_AHEAD_MS } from "../rows/transaction.js";
import type { LivePlace } from "../rows/view.js";

const tableOfNode = (node: TreeNode): string =>
  isDeleted(node) ? trashTableOf(node.resource) : tableOf(node.resource.live);

/** Puts a resource straight into the trash, or under a deletion. */
export function bury(
  transaction: Transaction,
  parent: TreeNode | undefined,
  step: Step,
  values: Message,
  past: Past,
): LivePlace {
  const { resource, id, deletionId } = step;
  const { now } = transaction;
  const above = parent && placeOf(parent);
  const key = keyOf(above?.row.uid, id);
  const empty = { resource, ids: [...(above?.ids ?? []), id], key, parent: above, row: undefined };
  const uid = resource.isSingleton ? impliedRow(resource, above?.row, id, now).uid : past.uid;
  const place = {
    ...empty,
    row: transaction.versions.nextRow(empty, values, uid ?? randomUUID(), past),
  };
  claimLineage(transaction, parent);
  if (parent) countUnder(transaction, parent, Number(!deletionId && !resource.isSingleton));
  if (!deletionId)
    return { ...place, row: transaction.rows.put(tableOf(resource.live), place.row) };

  const { expire_time, ...facts } = past.deletion ?? {};
  // One that has expired, or is about to, gets time to be restored.
  const hasTime = expire_time && expire_time.getTime() > now.getTime() + SCHEDULED_AHEAD_MS;
  const row = transaction.deletionOf(place, deletionId, {
    ...facts,
    ...(hasTime && { expire_time }),
  });
  transaction.schedule(resource, row, siteOf(place));
  return { ...place, row };
}

export function adoptRevision(
  transaction: Transaction,
  node: TreeNode<LiveRow>,
  revision: KeptRevision,
): void {
  claimLineage(transaction, node);
  transaction.versions.adopt(node.resource, node.row, revision);
}

/** Whatever restores, moves or erases an ancestor changes its row. */
function claimLineage({ rows }: Transaction, node: TreeNode | undefined): void {
  for (const one of lineageOf(node)) rows.claim(tableOfNode(one), one.row._id);
}

function countUnder(transaction: Transaction, node: TreeNode, gained: number): void {
  const row = node.row as DeletedRow;
  const counted = { ...row, _children: (row._children ?? 0) + gained };
  if (node.resource.isOutside) transaction.countChildren(placeOf(node), gained);
  // A deletion that has children needs its job.
  else if (row._unscheduled) transaction.schedule(node.resource, counted, siteOfNode(node));
  else transaction.rows.put(tableOfNode(node), counted);
}
