/**
 * A parent outside the API, such as a tenant, always exists. It gets a row with its first child,
 * so that lists, the trash and the check can treat it as any other parent.
 */

import { createHash } from "node:crypto";
import type { Resource } from "../../model/resources.js";
import { keyOf, type LiveRow, tableOf } from "./layout.js";

/** Its `uid` follows from its place, so that all who find it absent make the same row. */
export function outsideRow(
  resource: Resource,
  parentUid: string | undefined,
  id: string,
  now: Date,
): LiveRow {
  const _id = keyOf(parentUid, id);
  const digest = createHash("sha256")
    .update(`${tableOf(resource.live)} ${_id}`)
    .digest("hex");
  return {
    _id,
    _parent: parentUid,
    _name: id,
    _version: 1,
    uid: digest.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5"),
    create_time: now,
    update_time: now,
    etag: `"${digest.slice(-12)}"`,
  };
}
