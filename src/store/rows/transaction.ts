/**
 * The changes that a write can make. They are made in memory, where the next write of the batch
 * sees them, and reach MongoDB together.
 */

import type { Message } from "../../aep/fields.js";
import { DELETION_FIELDS } from "../../model/checks/resource-shape.js";
import type { Resource } from "../../model/resources.js";
import type { Recording } from "../history/recorder.js";
import { Recorder, siteOf } from "../history/recorder.js";
import { ClaimingView, type Guarding } from "./claims.js";
import type { Site } from "./layout.js";
import {
  type DeletedRow,
  deletionKey,
  type EraseJobRow,
  HISTORY_FORMAT,
  JOBS,
  type LiveRow,
  tableOf,
  trashTableOf,
} from "./layout.js";
import { momentOfWrite } from "./moments.js";
import type { DeletionFacts, Past } from "./past.js";
import type { RowCache } from "./row-cache.js";
import type { DeletionStub } from "./trash-index.js";
import { identityAt, newEtag, Versions } from "./versions.js";
import type { LivePlace, Place } from "./view.js";

export interface Retention extends Recording {
  retentionMs: number;
  revisionsKept: number;
}

/** An `_unscheduled` deletion gets its job this long before it expires. */
export const SCHEDULED_AHEAD_MS = 60 * 60 * 1000;

export class Transaction extends ClaimingView {
  readonly history: Recorder;
  readonly versions: Versions;
  private deletionCount = 0;

  constructor(
    rows: RowCache,
    private readonly retention: Retention & Guarding,
  ) {
    super(rows, retention);
    this.versions = new Versions(this, retention.revisionsKept);
    this.history = new Recorder(this, retention);
  }

  /** Creates the resource or changes it, and records the revision. */
  save(place: Place, values: Message, uid: string, past?: Past): LiveRow {
    const row = this.versions.nextRow(place, values, uid, past);
    this.setLive(place, row);
    return row;
  }

  /** Gives the resource another parent or ID. Whatever is under it follows its `uid`. */
  move(from: LivePlace, to: Place): LiveRow {
    const row = { ...from.row, ...identityAt(to) };
    this.setLive(from, undefined);
    this.setLive(to, row);
    return row;
  }

  moveToTrash(place: LivePlace, deleter: string): DeletedRow {
    const { resource, row } = place;
    const mayWait =
      this.retentionOf(resource) > 2 * SCHEDULED_AHEAD_MS && this.leavesNothing(place);
    const deletion = this.deletionOf(place, this.newDeletionId(), { deleter }, mayWait);
    this.setLive(place, undefined);
    this.trash.add(resource, deletion);
    // The TTL index removes this one row and runs no code, so a job erases what is under it.
    if (!deletion._unscheduled) {
      this.scheduleErase(resource, row.uid, siteOf(place), deletion);
    }
    return deletion;
  }

  /** `from` is where the deletion was live, and `to` must be empty. */
  restore(from: Place, deletion: DeletedRow, to: Place, renamedBy?: string): LiveRow {
    const row = liveRowOf(deletion);
    Object.assign(row, identityAt(to));
    if (renamedBy) row._renamed = { by: renamedBy, from: deletion._name };
    this.claim(from);
    this.removeDeletion(from.resource, deletion);
    this.setLive(to, row);
    return row;
  }

  eraseDeletion(place: Place, deletion: DeletionStub): void {
    this.claim(place);
    this.eraseAnywhere(place.resource, deletion, siteOf(place));
  }

  /**
   * For a deletion that may have no place, as under a deleted ancestor. It needs no claim: any
   * other write that the outcome could matter to changes this very row.
   */
  eraseAnywhere(resource: Resource, deletion: DeletionStub, site: Site): void {
    this.removeDeletion(resource, deletion);
    if (!deletion._unscheduled) this.scheduleErase(resource, deletion.uid, site);
  }

  /** Moves the time for the TTL index and for the job at once. The job must have been read. */
  extend(resource: Resource, deletion: DeletedRow, expire_time: Date, site: Site): void {
    this.schedule(resource, { ...deletion, expire_time, etag: newEtag() }, site);
  }

  /** Gives a deletion the job that is due when it expires. */
  schedule(resource: Resource, deletion: DeletedRow, site: Site | undefined): void {
    this.rows.put(trashTableOf(resource), { ...deletion, _unscheduled: undefined });
    this.scheduleErase(resource, deletion.uid, site, deletion);
  }

  eraseLive(place: LivePlace): void {
    this.setLive(place, undefined);
    this.scheduleErase(place.resource, place.row.uid, siteOf(place));
  }

  /** The row of a deletion, which is not stored yet. */
  deletionOf(
    { resource, key, row }: LivePlace,
    deletionId: string,
    facts: Partial<DeletionFacts>,
    mayWait = false,
  ): DeletedRow {
    return extended(row, {
      _id: deletionKey(key, deletionId),
      _key: key,
      _live_etag: row.etag,
      _unscheduled: mayWait ? (true as const) : undefined,
      etag: facts.etag ?? newEtag(),
      deletion_id: deletionId,
      delete_time: facts.delete_time ?? this.now,
      expire_time: facts.expire_time ?? new Date(this.now.getTime() + this.retentionOf(resource)),
      deleter: facts.deleter ?? "",
    });
  }

  private retentionOf({ retentionMs }: Resource): number {
    return retentionMs ?? this.retention.retentionMs;
  }

  /** Whether its erasure would leave no child, revision or earlier value, and nobody to tell. */
  private leavesNothing({ resource, row }: LivePlace): boolean {
    if (!this.versions.isLean || row._children !== undefined || this.history.isHeard) return false;
    if (resource.revisions) return row._unrevised === true;
    return row._version === 1 || this.rows.database.format < HISTORY_FORMAT;
  }

  private setLive(place: Place, row: LiveRow | undefined): void {
    const { rows } = this;
    const table = tableOf(place.resource.live);
    const gained = Number(row !== undefined) - Number(rows.peek(table, place.key) !== undefined);
    this.claim(place);
    if (row) rows.put(table, row);
    else rows.remove(table, place.key);
    if (!place.parent || gained === 0) return;
    // A singleton calls for no `force`, but even a count of 0 says that there is something to erase.
    this.countChildren(place.parent, place.resource.isSingleton ? 0 : gained);
  }

  countChildren({ resource, key, row, parent }: LivePlace, gained: number): void {
    const table = tableOf(resource.live);
    const stored = this.rows.peek<LiveRow>(table, key);
    // A parent outside the API has no row until now, and is itself a new child of the one above.
    if (!stored && parent) this.countChildren(parent, 1);
    const counted = stored ?? row;
    this.rows.put(table, { ...counted, _children: (counted._children ?? 0) + gained });
  }

  private removeDeletion(resource: Resource, deletion: DeletionStub): void {
    this.trash.remove(resource, deletion._key, deletion._id);
    if (!deletion._unscheduled) this.rows.remove(JOBS, deletion.uid);
  }

  /** For when a deletion expires or, without one, for now. */
  private scheduleErase(
    { singular }: Resource,
    uid: string,
    site: Site | undefined,
    deletion?: DeletedRow,
  ): void {
    this.rows.put<EraseJobRow>(JOBS, {
      _id: uid,
      kind: "erase",
      due_time: deletion?.expire_time ?? this.now,
      resource: singular,
      deletion: deletion?._id ?? null,
      site,
    });
  }

  private newDeletionId(): string {
    const count = this.deletionCount.toString(36);
    this.deletionCount++;
    return momentOfWrite(this.rows) + count.padStart(3, "0");
  }
}

/** As a spread would do it, which V8 makes several times slower when fields are added. */
const extended = <Row extends object, More extends object>(row: Row, more: More): Row & More =>
  Object.assign({}, row, more);

const ONLY_IN_TRASH = new Set(["_key", "_live_etag", "_unscheduled", ...DELETION_FIELDS.keys()]);

function liveRowOf(deletion: DeletedRow): LiveRow {
  const row: Record<string, unknown> = {};
  for (const name in deletion) if (!ONLY_IN_TRASH.has(name)) row[name] = deletion[name];
  row.etag = deletion._live_etag;
  return row as LiveRow;
}
