/** Entries, contents and counts as the messages of the Trash service. */

import type { Message } from "../../aep/fields.js";
import { codecOf } from "../../model/messages/codec.js";
import { addressOf, type LiveRow, presentLive, type TreeNode, trash } from "../../store/index.js";
import { durationOf, mostFrequent } from "../summaries.js";

/** A resource as an `Any`. */
export function pack(node: TreeNode<LiveRow>): Message {
  const { descriptor } = node.resource.live;
  const value = codecOf(descriptor)
    .encode(presentLive(addressOf(node), node.row))
    .finish();
  return { typeUrl: `type.googleapis.com/${descriptor.typeName}`, value };
}

export const presentContent = (node: TreeNode<LiveRow>): Message => ({
  resourceType: node.resource.live.typeName,
  originalPath: trash.originalPathOf(node),
  childCount: node.row._children ?? 0,
  resource: pack(node),
});

export function presentEntry(entry: trash.WholeEntry): Message {
  const { row } = entry;
  const ancestors = trash.deletedAncestorsOf(entry);
  const blocker = ancestors.at(-1);
  const expiries = [entry, ...ancestors].map((node) => node.row.expire_time.getTime());
  return {
    ...presentContent({ ...entry, row: { ...row, etag: row._live_etag } }),
    path: trash.entryPathOf(entry),
    uid: row.uid,
    deletionId: row.deletion_id,
    deleteTime: row.delete_time,
    expireTime: row.expire_time,
    deleter: row.deleter,
    blockedBy: blocker ? trash.entryPathOf(blocker) : "",
    effectiveExpireTime: new Date(Math.min(...expiries)),
    idInUse: entry.isIdInUse,
  };
}

export function presentSummary(tally: trash.Tally | undefined): Message {
  if (!tally) return { totalCount: 0, byType: [], byDeleter: [], byTime: [] };
  return {
    totalCount: [...tally.byType.values()].reduce((sum, count) => sum + count, 0),
    byType: [...tally.byType].map(([{ live }, count]) => ({ resourceType: live.typeName, count })),
    byDeleter: mostFrequent(tally.byDeleter).map(([deleter, count]) => ({ deleter, count })),
    byTime: [...tally.byTime]
      .sort(([start], [other]) => start - other)
      .map(([start, count]) => ({ startTime: new Date(start), count })),
    interval: durationOf(tally.intervalMs),
    oldestDeleteTime: new Date(tally.oldest),
    newestDeleteTime: new Date(tally.newest),
  };
}
