/**
 * The changes that a write can make. They are made in memory, where the next write of the batch
 * sees them, and reach MongoDB together.
 */

import { randomUUID } from "node:crypto";
import { BSON } from "mongodb";
import type { Message } from "../../aep/fields.js";
import { sameValue } from "../../aep/fields.js";
import { MAX_RESOURCE_BYTES } from "../../aep/limits.js";
import { resourceTooLarge } from "../../aep/resource-errors.js";
import { DELETION_FIELDS } from "../../model/checks/resource-shape.js";
import type { Address, Collection, Resource } from "../../model/resources.js";
import type { Recording } from "../history/recorder.js";
import { Recorder, siteOf, siteOfNode } from "../history/recorder.js";
import type { DeletionFacts, KeptRevision, Past, Step } from "./adoption.js";
import { placeOf, rowAt } from "./adoption.js";
import type { TreeNode } from "./ancestors.js";
import { isDeleted, lineageOf } from "./ancestors.js";
import { ClaimingView, type Guarding } from "./claims.js";
import { impliedRow } from "./implied.js";
import type { Site } from "./layout.js";
import {
  type DeletedRow,
  deletionKey,
  type EraseJobRow,
  HISTORY_FORMAT,
  JOBS,
  keyOf,
  keysUnder,
  LEAN_FORMAT,
  type LiveRow,
  revisionKey,
  tableOf,
  trashTableOf,
} from "./layout.js";
import { momentOfWrite } from "./moments.js";
import { revisionOf } from "./revisions.js";
import type { RowCache } from "./row-cache.js";
import type { DeletionStub } from "./trash-index.js";
import { fromStored, toStored, withoutInputOnly } from "./values.js";
import type { LivePlace, Place } from "./view.js";

export interface Retention extends Recording {
  retentionMs: number;
  revisionsKept: number;
}

/** An `_unscheduled` deletion gets its job this long before it expires. */
export const SCHEDULED_AHEAD_MS = 60 * 60 * 1000;

const newEtag = (): string => `"${randomUUID().slice(-12)}"`;

export class Transaction extends ClaimingView {
  readonly history: Recorder;
  private deletionCount = 0;

  constructor(
    rows: RowCache,
    private readonly retention: Retention & Guarding,
  ) {
    super(rows, retention);
    this.history = new Recorder(this, retention);
  }

  /** Creates the resource or changes it, and records the revision. */
  save(place: Place, values: Message, uid: string, past?: Past): LiveRow {
    const row = this.nextRow(place, values, uid, past);
    this.setLive(place, row);
    return row;
  }

  /** For a row that will not be live. */
  emptyPlace(parent: LivePlace | undefined, address: Address): Place {
    return {
      ...address,
      parent,
      key: keyOf(parent?.row.uid, address.ids.at(-1) ?? ""),
      row: undefined,
    };
  }

  /** Puts a resource straight into the trash, or under a deletion. */
  bury(
    parent: TreeNode | undefined,
    place: Place,
    step: Step,
    values: Message,
    past: Past,
  ): LiveRow {
    const { resource, deletionId } = step;
    const implied =
      resource.isSingleton && impliedRow(resource, place.parent?.row, step.id, this.now);
    const live = this.nextRow(
      place,
      values,
      implied ? implied.uid : (past.uid ?? randomUUID()),
      past,
    );
    const { expire_time, ...facts } = past.deletion ?? {};
    // One that has expired, or is about to, gets time to be restored.
    const isSoon = !expire_time || expire_time.getTime() < this.now.getTime() + SCHEDULED_AHEAD_MS;
    const row = deletionId
      ? this.deletionOf({ ...place, row: live }, deletionId, {
          ...facts,
          expire_time: isSoon ? undefined : expire_time,
        })
      : live;
    this.claimLineage(parent);
    this.rows.put(rowAt(parent, step).table, row);
    if (deletionId) this.scheduleErase(resource, row.uid, siteOf(place), row as DeletedRow);
    if (parent) this.countUnder(parent, Number(!deletionId && !resource.isSingleton));
    return row;
  }

  /** One that is older than the newest. */
  adoptRevision(node: TreeNode<LiveRow>, revision: KeptRevision): void {
    this.claimLineage(node);
    this.putRevision(node.resource, this.rowOfRevision(node.resource, node.row, revision));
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

  /** The row of a resource with these values. Its revisions are recorded. */
  private nextRow(place: Place, values: Message, uid: string, past?: Past): LiveRow {
    const { resource, row: before } = place;
    const visible = Object.assign(storedFields(resource, values, before), {
      uid,
      create_time: past?.create_time ?? before?.create_time ?? past?.update_time ?? this.now,
      update_time: past?.update_time ?? past?.create_time ?? this.now,
      etag: past?.etag ?? newEtag(),
    });
    const newest = past?.newest;
    const _version = (newest?.version ?? before?._version ?? 0) + 1;
    const _unrevised = resource.revisions && _version === 1 && this.isLean ? true : undefined;
    const row: LiveRow = { ...before, ...identityAt(place), _version, _unrevised, ...visible };
    if (past?.mark) row._imported = past.mark;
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

  private deletionOf(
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

  /** Whatever restores, moves or erases an ancestor changes its row. */
  private claimLineage(node: TreeNode | undefined): void {
    for (const one of lineageOf(node)) this.rows.claim(tableOfNode(one), one.row._id);
  }

  private countUnder(node: TreeNode, gained: number): void {
    const row = node.row as DeletedRow;
    const counted = { ...row, _children: (row._children ?? 0) + gained };
    if (node.resource.isOutside) this.countChildren(placeOf(node), gained);
    // A deletion that has children needs its job.
    else if (row._unscheduled) this.schedule(node.resource, counted, siteOfNode(node));
    else this.rows.put(tableOfNode(node), counted);
  }

  private putRevision({ revisions, live }: Resource, row: LiveRow): void {
    if (revisions) this.rows.put(tableOf(revisions), revisionOf(withoutInputOnly(live.type, row)));
  }

  private get isLean(): boolean {
    return this.rows.database.format >= LEAN_FORMAT;
  }

  /** Whether its erasure would leave no child, revision or earlier value, and nobody to tell. */
  private leavesNothing({ resource, row }: LivePlace): boolean {
    if (!this.isLean || row._children !== undefined || this.history.isHeard) return false;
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

  private countChildren({ resource, key, row, parent }: LivePlace, gained: number): void {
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

  private addRevision(revisions: Collection, row: LiveRow): void {
    const { uid, _version } = row;
    const table = tableOf(revisions);
    this.putRevision(revisions.resource, row);
    const lastDropped = _version - this.retention.revisionsKept;
    if (lastDropped < 1) return;
    // The rest of the batch sees this one go. There are older ones only if the setting was lowered.
    this.rows.remove(table, revisionKey(uid, lastDropped));
    this.rows.sweep(table, { _id: { ...keysUnder(uid), $lt: revisionKey(uid, lastDropped) } });
  }

  private newDeletionId(): string {
    const count = this.deletionCount.toString(36);
    this.deletionCount++;
    return momentOfWrite(this.rows) + count.padStart(3, "0");
  }
}

/** Throws if they are over the limit. */
export function storedFields({ ownFields }: Resource, values: Message, before?: LiveRow) {
  const fields = toStored(ownFields, values, before);
  const bytes = BSON.calculateObjectSize(fields);
  if (bytes > MAX_RESOURCE_BYTES) throw resourceTooLarge(bytes);
  return fields;
}

const tableOfNode = (node: TreeNode): string =>
  isDeleted(node) ? trashTableOf(node.resource) : tableOf(node.resource.live);

const identityAt = ({ key, parent, ids }: Place) => ({
  _id: key,
  _parent: parent?.row.uid,
  _name: ids.at(-1) ?? "",
});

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
