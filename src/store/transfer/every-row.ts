/** Walks down from the top through live and deleted rows alike, expired ones too, in flat memory. */

import type { Document } from "mongodb";
import type { Address, Collection, Resource } from "../../model/resources.js";
import { underAny } from "../lists/pipeline.js";
import type { TreeNode } from "../rows/ancestors.js";
import type { LiveRow, RevisionRow, Row } from "../rows/layout.js";
import { BY_KEY, keyOf, tableOf } from "../rows/layout.js";
import type { View } from "../rows/view.js";

const PAGE_ROWS = 1000;

type Node = TreeNode<LiveRow>;

/** All that have or had these IDs. Without its own ID, the resource's whole collection. */
export type Roots = Address;

/** Parents come before their children. */
export interface Rows {
  nodes?: Node[];
  revisions?: { node: TreeNode; row: RevisionRow }[];
}

export async function* everyRow(
  view: View,
  resources: readonly Resource[],
  roots: Roots | undefined,
): AsyncGenerator<Rows> {
  const way = roots?.resource.lineage ?? [];

  async function* level(
    resource: Resource,
    parents: Map<string, TreeNode> | undefined,
  ): AsyncGenerator<Rows> {
    const depth = resource.lineage.length - 1;
    if ((way[depth] ?? resource) !== resource) return;
    const id = roots?.ids[depth];
    const uids = parents && [...parents.keys()];
    const all = uids ? underAny(uids) : {};
    const keys = (uids ?? [undefined]).map((uid) => keyOf(uid, id ?? ""));
    for (const collection of [resource.live, resource.deleted ?? []].flat()) {
      const named = { [collection.role === "live" ? "_id" : "_key"]: { $in: keys } };
      const query = id === undefined ? all : named;
      for await (const rows of pages<LiveRow>(view, collection, query)) {
        const nodes = rows.map((row) => ({
          resource,
          row,
          parent: parents?.get(row._parent ?? ""),
        }));
        const isWanted = depth >= way.length - 1;
        if (isWanted) yield { nodes };
        if (isWanted) yield* revisionsOf(view, resource, nodes);
        const withChildren = byUid(nodes.filter(({ row }) => row._children !== undefined));
        for (const child of withChildren.size > 0 ? resource.children : [])
          yield* level(child, withChildren);
      }
    }
  }

  for (const resource of resources.filter(({ parent }) => !parent))
    yield* level(resource, undefined);
}

const byUid = (nodes: Node[]) => new Map(nodes.map((node) => [node.row.uid, node]));

async function* revisionsOf(
  view: View,
  { revisions }: Resource,
  nodes: Node[],
): AsyncGenerator<Rows> {
  const owners = byUid(nodes.filter(({ row }) => !row._unrevised));
  if (!revisions || owners.size === 0) return;
  for await (const rows of pages<RevisionRow>(view, revisions, underAny([...owners.keys()]))) {
    yield { revisions: rows.map((row) => ({ node: owners.get(row._parent) as Node, row })) };
  }
}

async function* pages<R extends Row>(
  { rows }: View,
  collection: Collection,
  query: Document,
): AsyncGenerator<R[]> {
  for (let after = ""; ; ) {
    const pipeline = [
      { $match: { $and: [query, { _id: { $gt: after } }] } },
      { $sort: { _id: 1 } },
      { $limit: PAGE_ROWS },
    ];
    const page = await rows.firstBatch<R>(
      tableOf(collection),
      pipeline,
      "_key" in query ? BY_KEY : "_id_",
    );
    if (page.rows.length > 0) yield page.rows;
    if (!page.isCut && page.rows.length < PAGE_ROWS) return;
    after = page.rows.at(-1)?._id ?? "";
  }
}
