/** Rows as the messages that callers see. A row's path comes from its place in the tree. */

import type { Message } from "../../aep/fields.js";
import { formatPath } from "../../aep/paths.js";
import { type Address, type Collection, pathOf } from "../../model/resources.js";
import type { DeletedRow, LiveRow, RevisionRow } from "./layout.js";
import { fromStored } from "./values.js";

export const LATEST = "latest";

/** Has an `etag` for the header, even if the proto has no such field. */
export function presentLive(address: Address, row: LiveRow): Message {
  const message = fromStored(address.resource.live.type.fields, row);
  message.path = pathOf(address);
  message.etag = row.etag;
  return message;
}

/** With its input-only fields, so never for a caller's eyes. */
export function loadLive(address: Address, row: LiveRow): Message {
  const message = fromStored(address.resource.live.type.fields, row, "all");
  message.path = pathOf(address);
  return message;
}

/** As it would be live. */
export const loadDeleted = (address: Address, row: DeletedRow): Message =>
  loadLive(address, { ...row, etag: row._live_etag });

/** The newest deletion of an ID has the short path; the others need their `deletion_id`. */
export function deletedPathOf({ resource, ids }: Address, deletionId?: string): string {
  const path = formatPath(resource.deleted?.segments ?? [], ids);
  return deletionId === undefined ? path : `${path}.${deletionId}`;
}

export function presentDeleted(
  collection: Collection,
  address: Address,
  row: DeletedRow,
  isNewest: boolean,
): Message {
  const message = fromStored(collection.type.fields, row);
  message.path = deletedPathOf(address, isNewest ? undefined : row.deletion_id);
  message.originalPath = pathOf(address);
  message.etag = row.etag;
  return message;
}

export function presentRevision(
  address: Address,
  row: RevisionRow,
  isLatest: boolean,
): Message & { resource: Message } {
  const path = pathOf(address);
  return {
    path: `${path}/revisions/${row._name}`,
    resource: { ...fromStored(address.resource.live.type.fields, row.resource), path },
    createTime: row.create_time,
    aliases: isLatest ? [LATEST] : [],
  };
}
