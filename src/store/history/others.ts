/**
 * The work that an undo has to keep: every later change that is neither one of its matches nor its
 * own. A change and the one by which an earlier undo took it back cancel out.
 */

import type { Document } from "mongodb";
import type { Difference } from "../../aep/differences.js";
import { nameOfPart } from "../../aep/differences.js";
import { CHANGES } from "../rows/layout.js";
import type { ChangeRow } from "./change-row.js";
import { BY_SUBJECT, below, isArrival } from "./change-row.js";
import type { Change, ChangeSelection } from "./selection.js";
import { withResources } from "./selection.js";
import { partsOfChange } from "./values.js";

/** Beside the parts of an update, a change is to whether its resource is live, or to where. */
export const BEING = "@being";
export const PLACE = "@place";

export interface Other {
  row: ChangeRow;
  /** By name. Those that have been taken back are left out. */
  parts: Map<string, Difference | undefined>;
}

function partsOf({ resource, row }: Change): Other["parts"] {
  if (row.kind === "UPDATE") {
    const parts = partsOfChange(resource, row);
    return new Map(parts.map((part) => [nameOfPart(part), { ...part, before: undefined }]));
  }
  if (row.kind === "MOVE") return new Map([[PLACE, undefined]]);
  const isRenamed = row.from && !row.reverts;
  return new Map((isRenamed ? [BEING, PLACE] : [BEING]).map((name) => [name, undefined]));
}

export class Others {
  /** By `uid`, newest first. */
  private readonly own = new Map<string, Other[]>();
  /** The subjects under which a query for more would find nothing. */
  private readonly quiet = new Set<string>();
  private readonly query: Document;

  constructor(
    private readonly selection: ChangeSelection,
    operation: string | undefined,
  ) {
    const ownWork = operation ? [{ operation }] : [];
    this.query = { $nor: [selection.query, { kind: "ERASE" }, ...ownWork] };
  }

  /** The changes are newest first, and are all that will be asked about. */
  async load(changes: readonly Change[]): Promise<void> {
    const oldest = changes.at(-1)?.row._id;
    if (!oldest) return;
    const uids = [...new Set(changes.map(({ row }) => row.uid))];
    const takenBack = new Map<string, string[]>();
    const seen = new Set<string>();
    for await (const found of this.find(uids, oldest, [{ $sort: { _id: -1 } }])) {
      const [change] = withResources(this.selection, [found]);
      if (!change) continue;
      const { before, after, ...row } = change.row;
      const { _id, uid, kind, reverts } = row;
      const parts = partsOf(change);
      for (const name of takenBack.get(_id) ?? []) {
        if (name === BEING) parts.clear();
        parts.delete(name);
      }
      if (reverts) takenBack.set(reverts, [...(takenBack.get(reverts) ?? []), ...parts.keys()]);
      // A newer one of the same parts is in the way wherever this is, so a busy resource costs little.
      const likeness = JSON.stringify([uid, kind, ...parts.keys()]);
      if (parts.size === 0 || (!reverts && seen.has(likeness))) continue;
      if (!reverts) seen.add(likeness);
      if (!this.own.get(uid)?.push({ row, parts })) this.own.set(uid, [{ row, parts }]);
    }
    await this.findQuiet(changes, oldest);
  }

  /** Whether an earlier undo took this part back, to before this change or further. */
  haveUndone({ _id, uid }: ChangeRow, part: string): boolean {
    return (this.own.get(uid) ?? []).some(
      ({ row, parts }) => row._id > _id && row.reverts && row.reverts <= _id && parts.has(part),
    );
  }

  /** Those to the same resource that still stand, newest first. */
  after({ _id, uid }: ChangeRow): Other[] {
    return (this.own.get(uid) ?? []).filter(({ row }) => row._id > _id && !isPaired(row, _id));
  }

  /** The newest that still stands, to the resource or to anything under it. */
  async newestInTree(change: ChangeRow): Promise<ChangeRow | undefined> {
    if (this.quiet.has(below(change.uid))) return this.after(change)[0]?.row;
    return this.newestAbout([change.uid, below(change.uid)], change._id);
  }

  /** One resource may have any number under it, so they are read only until one stands. */
  async newestAbout(subjects: string[], after: string): Promise<ChangeRow | undefined> {
    const stages = [{ $sort: { change_time: -1, _id: -1 } }, { $unset: ["before", "after"] }];
    const takenBack = new Set<string>();
    for await (const row of this.find(subjects, after, stages)) {
      if (takenBack.delete(row._id)) continue;
      if (!isPaired(row, after)) return row;
      takenBack.add(row.reverts ?? "");
    }
    return undefined;
  }

  /** Spares each resource that may go to the trash a query of its own. */
  private async findQuiet(changes: readonly Change[], after: string): Promise<void> {
    const arrivals = changes.filter(({ row }) => isArrival(row));
    for (const { row } of arrivals) this.quiet.add(below(row.uid));
    const parents = arrivals.filter(({ resource }) => resource.children.length > 0);
    if (parents.length === 0) return;
    const subjects = parents.map(({ row }) => below(row.uid));
    const stages = [
      { $unwind: "$about" },
      { $match: { about: { $in: subjects } } },
      { $group: { _id: "$about" } },
    ];
    for await (const { _id } of this.find(subjects, after, stages)) this.quiet.delete(_id);
  }

  private find(subjects: string[], after: string, stages: Document[]) {
    const $match = { about: { $in: subjects }, _id: { $gt: after }, ...this.query };
    return this.selection.view.rows.cursor<ChangeRow>(CHANGES, [{ $match }, ...stages], BY_SUBJECT);
  }
}

/** Whether it took back a change that is itself from `id` on. */
const isPaired = ({ reverts }: ChangeRow, id: string): boolean =>
  reverts !== undefined && reverts >= id;
