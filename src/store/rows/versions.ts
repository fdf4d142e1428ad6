/** Makes the next version of a resource's row, and keeps its revisions. */

import { randomUUID } from "node:crypto";
import { BSON } from "mongodb";
import type { Message } from "../../aep/fields.js";
import { sameValue } from "../../aep/fields.js";
import { MAX_RESOURCE_BYTES } from "../../aep/limits.js";
import { resourceTooLarge } from "../../aep/resource-errors.js";
import type { Collection, Resource } from "../../model/resources.js";
import type { LiveRow } from "./layout.js";
import { keysUnder, LEAN_FORMAT, revisionKey, tableOf } from "./layout.js";
import type { KeptRevision, Past } from "./past.js";
import { revisionOf } from "./revisions.js";
import { fromStored, toStored, withoutInputOnly } from "./values.js";
import type { Place, View } from "./view.js";

export const newEtag = (): string => `"${randomUUID().slice(-12)}"`;

export class Versions {
  constructor(
    private readonly view: View,
    private readonly revisionsKept: number,
  ) {}

  get isLean(): boolean {
    return this.view.rows.database.format >= LEAN_FORMAT;
  }

  /** The row of a resource with these values. Its revisions are recorded. */
  nextRow(place: Place, values: Message, uid: string, past?: Past): LiveRow {
    const { resource, row: before } = place;
    const visible = Object.assign(storedFields(resource, values, before), {
      uid,
      create_time: past?.create_time ?? before?.create_time ?? past?.update_time ?? this.view.now,
      update_time: past?.update_time ?? past?.create_time ?? this.view.now,
      etag: past?.etag ?? newEtag(),
    });
    const newest = past?.newest;
    const _version = (newest?.version ?? before?._version ?? 0) + 1;
    const _unrevised = resource.revisions && _version === 1 && this.isLean ? true : undefined;
    const row: LiveRow = { ...before, ...identityAt(place), _version, _unrevised, ...visible };
    if (past?.mark) row._imported = past.mark + row.etag;
    if (!resource.revisions || _unrevised) return row;
    if (before?._unrevised) this.addRevision(resource.revisions, before);
    if (newest) {
      const earlier = this.rowOfRevision(resource, row, newest);
      this.putRevision(resource, earlier);
      const shown = (one: LiveRow) => fromStored(resource.ownFields, one);
      // Otherwise the line was edited, or a hook has changed it, and it is a revision of its own.
      if (sameValue(shown(earlier), shown(row))) return { ...row, _version: newest.version };
    }
    this.addRevision(resource.revisions, row);
    return row;
  }

  /** An imported one that is older than the newest. */
  adopt(resource: Resource, row: LiveRow, revision: KeptRevision): void {
    this.putRevision(resource, this.rowOfRevision(resource, row, revision));
  }

  private rowOfRevision(resource: Resource, row: LiveRow, revision: KeptRevision): LiveRow {
    const { version, values, etag = newEtag(), update_time = row.update_time } = revision;
    const { _id, _parent, _name, uid, create_time } = row;
    const fields = storedFields(resource, values);
    return {
      _id,
      _parent,
      _name,
      _version: version,
      ...fields,
      uid,
      create_time,
      update_time,
      etag,
    };
  }

  private addRevision(revisions: Collection, row: LiveRow): void {
    const { uid, _version } = row;
    const table = tableOf(revisions);
    this.putRevision(revisions.resource, row);
    const lastDropped = _version - this.revisionsKept;
    if (lastDropped < 1) return;
    // The rest of the batch sees this one go. There are older ones only if the setting was lowered.
    this.view.rows.remove(table, revisionKey(uid, lastDropped));
    this.view.rows.sweep(table, { _id: { ...keysUnder(uid), $lt: revisionKey(uid, lastDropped) } });
  }

  private putRevision({ revisions, live }: Resource, row: LiveRow): void {
    if (revisions)
      this.view.rows.put(tableOf(revisions), revisionOf(withoutInputOnly(live.type, row)));
  }
}

/** Throws if they are over the limit. */
export function storedFields({ ownFields }: Resource, values: Message, before?: LiveRow) {
  const fields = toStored(ownFields, values, before);
  const bytes = BSON.calculateObjectSize(fields);
  if (bytes > MAX_RESOURCE_BYTES) throw resourceTooLarge(bytes);
  return fields;
}

export const identityAt = ({ key, parent, ids }: Place) => ({
  _id: key,
  _parent: parent?.row.uid,
  _name: ids.at(-1) ?? "",
});
