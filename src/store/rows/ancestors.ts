/** Climbs from rows to the top of their trees, by `uid`, with a few queries for each level. */

import type { Address, Resource } from "../../model/resources.js";
import {
  DELETED_STUB,
  type DeletedStub,
  type EraseJobRow,
  JOBS,
  STUB,
  type Stub,
  tableOf,
} from "./layout.js";
import type { View } from "./view.js";

/** A live or deleted resource, with all that is above it. */
export interface TreeNode<Row extends Stub = Stub> {
  resource: Resource;
  row: Row;
  parent: TreeNode | undefined;
}

export const isDeleted = (node: TreeNode): node is TreeNode<DeletedStub> => "_key" in node.row;

/** From the top down to the node itself. */
export const lineageOf = (node: TreeNode | undefined): TreeNode[] =>
  node ? [...lineageOf(node.parent), node] : [];

export const addressOf = (node: TreeNode): Address => ({
  resource: node.resource,
  ids: lineageOf(node).map(({ row }) => row._name),
});

/** A long walk forgets the ancestors that it has passed, so that its memory stays flat. */
const MAX_REMEMBERED = 20_000;

export class Ancestors {
  private readonly known = new Map<string | undefined, TreeNode | undefined>();

  /** `through` says whether the way up may lead through deletions that can still be restored. */
  constructor(
    private readonly view: View,
    private readonly through: "live" | "trash",
  ) {}

  /** Finds the parents of rows, which are of the resource `owner`. `parentOf` then has them. */
  async load(owner: Resource | undefined, rows: readonly Pick<Stub, "_parent">[]): Promise<void> {
    if (this.known.size > MAX_REMEMBERED) this.known.clear();
    await this.climb(owner, rows);
  }

  /** Undefined if there is no way up from the row: it is hidden, or gone with an ancestor. */
  parentOf({ _parent }: Pick<Stub, "_parent">): TreeNode | undefined {
    return this.known.get(_parent);
  }

  /** The rows that have a way up, each with its ancestors. */
  async attach<Row extends Stub>(
    resource: Resource,
    rows: readonly Row[],
  ): Promise<TreeNode<Row>[]> {
    await this.load(resource.parent, rows);
    return rows.flatMap((row) => this.nodeOf(resource, row) ?? []);
  }

  private nodeOf<Row extends Stub>(resource: Resource, row: Row): TreeNode<Row> | undefined {
    const parent = this.parentOf(row);
    return parent || !resource.parent ? { resource, row, parent } : undefined;
  }

  private async climb(
    owner: Resource | undefined,
    rows: readonly Pick<Stub, "_parent">[],
  ): Promise<void> {
    const parents = new Set(rows.flatMap(({ _parent }) => _parent ?? []));
    const uids = [...parents].filter((uid) => !this.known.has(uid));
    if (!owner || uids.length === 0) return;
    const live = await this.view.rows.find<Stub>(
      tableOf(owner.live),
      { uid: { $in: uids } },
      { projection: STUB },
    );
    const liveUids = new Set(live.map(({ uid }) => uid));
    const others = uids.filter((uid) => !liveUids.has(uid));
    const found = [...live, ...(await this.deleted(owner, others))];
    await this.climb(owner.parent, found);
    for (const uid of others) this.known.set(uid, undefined);
    for (const row of found) this.known.set(row.uid, this.nodeOf(owner, row));
  }

  /** The trash has no index on `uid`, but a deleted parent's job has that `_id`, and names it. */
  private async deleted({ deleted }: Resource, uids: string[]): Promise<DeletedStub[]> {
    if (this.through === "live" || !deleted || uids.length === 0) return [];
    const { rows, now } = this.view;
    const jobs = await rows.find<EraseJobRow>(JOBS, { _id: { $in: uids } });
    const ids = jobs.flatMap(({ deletion }) => deletion ?? []);
    const options = { projection: DELETED_STUB };
    const found = await rows.find<DeletedStub>(tableOf(deleted), { _id: { $in: ids } }, options);
    return found.filter(({ expire_time }) => expire_time > now);
  }
}
