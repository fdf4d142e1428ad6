/**
 * A singleton exists with its parent, and a parent outside the API always does. Each gets a row only
 * with its first change or child, so that the rest of the store can treat it as any other.
 */

import { createHash } from "node:crypto";
import type { Resource } from "../../model/resources.js";
import { keyOf, type LiveRow, tableOf } from "./layout.js";
import { toStored } from "./values.js";

/** Its `uid` follows from its place, so that all who find it absent make the same row. */
export function impliedRow(
  resource: Resource,
  parent: LiveRow | undefined,
  id: string,
  now: Date,
): LiveRow {
  const _id = keyOf(parent?.uid, id);
  const digest = createHash("sha256")
    .update(`${tableOf(resource.live)} ${_id}`)
    .digest("hex");
  const time = (resource.isSingleton && parent?.create_time) || now;
  return {
    ...toStored(resource.ownFields, resource.initial()),
    _id,
    _parent: parent?.uid,
    _name: id,
    _version: 1,
    uid: digest.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5"),
    create_time: time,
    update_time: time,
    etag: `"${digest.slice(-12)}"`,
  };
}
