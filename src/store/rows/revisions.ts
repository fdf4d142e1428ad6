/** The row of a revision, made from the live row that it records. */

import { type LiveRow, type RevisionRow, revisionKey } from "./layout.js";

export function revisionOf(row: LiveRow): RevisionRow {
  const { uid, _version, update_time } = row;
  const fields = Object.entries(row).filter(([name]) => !name.startsWith("_"));
  return {
    _id: revisionKey(uid, _version),
    _parent: uid,
    _name: String(_version),
    _version,
    create_time: update_time,
    resource: Object.fromEntries(fields),
  };
}
