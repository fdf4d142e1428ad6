/**
 * Finds resources in the trash by their words. No index could serve that, so it reads the deletions
 * and then the live rows under them, a slice at a time, and can stop and go on after any slice.
 */

import type { Document } from "mongodb";
import type { Collection, Resource } from "../../model/resources.js";
import { asPattern } from "../lists/patterns.js";
import { underAny } from "../lists/pipeline.js";
import type { TreeNode } from "../rows/ancestors.js";
import { Ancestors, isDeleted, lineageOf } from "../rows/ancestors.js";
import type { LiveRow, Row } from "../rows/layout.js";
import { DELETED_STUB, tableOf, trashTableOf, unexpired } from "../rows/layout.js";
import type { Reach } from "../rows/reach.js";
import { isInReach } from "../rows/reach.js";
import type { View } from "../rows/view.js";
import { childrenOf, parentsAmong } from "./descend.js";
import { parentsInReach } from "./selection.js";

/** The first of these that a resource has is what the console shows for it. */
const LABELS = ["display_name", "title", "name", "description"];

const SLICE_ROWS = 5000;

/** `table` counts the deleted and the live table of each resource in turn. */
export type SearchPosition = { table: number; after: string };

export interface Slice {
  /** Each is deleted, or has a deleted ancestor. */
  matches: { node: TreeNode<LiveRow>; position: SearchPosition }[];
  /** Undefined at the end of the trash. */
  next: SearchPosition | undefined;
}

export async function searchSlice(
  view: View,
  reach: Reach,
  resources: readonly Resource[],
  { words, limit }: { words: string[]; limit: number },
  { table, after }: SearchPosition,
): Promise<Slice> {
  const collections = resources.flatMap(({ deleted, live, parent }) => [
    ...(deleted ? [deleted] : []),
    ...(parent ? [live] : []),
  ]);
  const collection = collections[table];
  if (!collection) return { matches: [], next: undefined };
  const { resource } = collection;
  const nextTable = { table: table + 1, after: "" };
  const parents = await parentsToSearch(view, reach, collection);
  if (parents?.length === 0) return { matches: [], next: nextTable };

  const range = { $and: [{ _id: { $gt: after } }, parents ? underAny(parents) : {}] };
  const inOrder = [{ $match: range }, { $sort: { _id: 1 } }];
  const read = <R extends Row>(...stages: Document[]) =>
    view.rows.aggregate<R>(tableOf(collection), [...inOrder, ...stages], "_id_");
  const [end] = await read({ $project: { _id: 1 } }, { $skip: SLICE_ROWS - 1 }, { $limit: 1 });
  const isThere = collection.role === "deleted" ? unexpired(view.now) : {};
  const hits = await read<LiveRow>(
    { $limit: SLICE_ROWS },
    { $match: { $and: [isThere, ...words.map((word) => having(resource, word))] } },
    { $project: DELETED_STUB },
  );
  const nodes = (await new Ancestors(view, "trash").attach(resource, hits)).filter(
    (node) => isInReach(reach, node) && lineageOf(node).some(isDeleted),
  );
  const matches = nodes.slice(0, limit).map((node) => ({
    node,
    position: { table, after: node.row._id },
  }));
  if (nodes.length > limit) return { matches, next: matches.at(-1)?.position };
  return { matches, next: end ? { table, after: end._id } : nextTable };
}

function having({ live }: Resource, word: string): Document {
  const labels = LABELS.flatMap((name) => live.type.byName.get(name) ?? []).filter(
    ({ type, shape, inputOnly }) => type.kind === "string" && shape === "single" && !inputOnly,
  );
  // An accent may be part of its letter, or follow it.
  const forms = new Set([word, word.normalize("NFC"), word.normalize("NFD")]);
  const pattern = { $regex: [...forms].map(asPattern).join("|"), $options: "i" };
  return { $or: ["_name", ...labels.map(({ column }) => column)].map((at) => ({ [at]: pattern })) };
}

/** The `uid`s under which a collection can have matches. Undefined if they are too many to name. */
async function parentsToSearch(view: View, reach: Reach, { resource, role }: Collection) {
  const parentsOf = parentsInReach(view, reach);
  async function inTrash(level: Resource | undefined): Promise<string[] | undefined> {
    if (!level) return [];
    const [own, hidden] = [await parentsOf(level), await inTrash(level.parent)];
    if (!hidden) return undefined;
    return parentsAmong(view, level, (key) => {
      if (key === "_id") return childrenOf(hidden);
      return own ? childrenOf(own) : {};
    });
  }
  const hidden = role === "live" ? await inTrash(resource.parent) : undefined;
  return hidden ?? parentsOf(resource);
}

/** The match with its fields. */
export async function withFields(view: View, node: TreeNode): Promise<TreeNode<LiveRow>> {
  const table = isDeleted(node) ? trashTableOf(node.resource) : tableOf(node.resource.live);
  const row = await view.rows.get<LiveRow>(table, node.row._id);
  if (!row) throw new Error(`The snapshot lost the row ${node.row._id}`);
  return { ...node, row: { ...row, etag: String(row._live_etag ?? row.etag) } };
}
