/**
 * A change that a listener has yet to hear. It is committed with the change and removed once it is
 * delivered, so neither a late commit nor a long outage can skip one.
 */

import type { Database } from "../connection/database.js";
import type { ChangeRow } from "../history/change-row.js";
import type { LiveRow, Row } from "../rows/layout.js";

/** `_id` is the listener, the tree and the change, so each tree's rows are a queue. */
export interface DeliveryRow extends Row {
  /** A row without one only keeps a place in its queue. */
  change?: ChangeRow;
  resource?: LiveRow | undefined;
  /** It waits until this row of another queue is gone. */
  after?: string;
  failures?: number;
  retry_time?: Date;
}

export const listenerKey = (apiName: string, name: string): string => `${apiName}/${name}`;

export const listenersOf = ({ listeners }: Database, apiName: string): string[] =>
  listeners.filter((key) => key.startsWith(listenerKey(apiName, "")));

/** A space sorts before every character of a name, a path or an ID, and `!` right after it. */
export const rowsOf = (start: string): { $gt: string; $lt: string } => ({
  $gt: `${start} `,
  $lt: `${start}!`,
});

export const queueOf = ({ _id }: Pick<Row, "_id">): string => _id.slice(0, _id.lastIndexOf(" "));

const treeOf = (path: string): string => path.split("/", 2).join("/");

export function deliveriesOf(listener: string, row: ChangeRow, arrival?: LiveRow): DeliveryRow[] {
  const change = { ...row, about: [], ancestors: [] };
  const idIn = (path: string): string => `${listener} ${treeOf(path)} ${row._id}`;
  const delivery = { _id: idIn(row.resource_path), change, resource: arrival };
  const behind = row.from && idIn(row.from.path);
  if (!behind || behind === delivery._id) return [delivery];
  // A move between two trees has its turn in both: after the earlier changes of the one that it
  // left, and before the later ones.
  return [
    { _id: behind },
    { ...delivery, after: behind },
    { _id: `${behind}.`, after: delivery._id },
  ];
}
