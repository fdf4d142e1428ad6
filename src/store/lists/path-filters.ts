/** Turns `path == "…"` and `original_path == "…"` into lookups by key, which an index serves. */

import type { Document } from "mongodb";
import { type Condition, fieldsRead, type Value } from "../../aep/filter/tree.js";
import { DELETED_ID, matchPath, PLAIN_ID, splitDeletionId } from "../../aep/paths.js";
import type { Address, Collection } from "../../model/resources.js";
import { deletionKey } from "../rows/layout.js";
import type { View } from "../rows/view.js";
import { type Columns, dottedName } from "./filter-query.js";

interface PathLiteral {
  field: string;
  text: string;
  use: Value;
}

const NO_ROW = { _id: { $in: [] } };

export async function resolvePaths(
  view: View,
  collection: Collection,
  filter: Condition | undefined,
): Promise<Columns["equals"]> {
  if (!filter || collection.role === "revisions") return undefined;
  const literals = pathLiterals(filter);
  if (collection.role === "deleted") refuseOtherUsesOfPath(filter, literals);
  const targets = literals.map((literal) => ({ ...literal, ...targetOf(collection, literal) }));
  const trash = collection.role === "deleted" ? "always" : "never";
  await view.prefetch(targets.flatMap(({ address }) => (address ? [{ address, trash }] : [])));
  const queries = new Map<string, Document>();
  for (const { field, text, address, deletionId } of targets) {
    const query = address && (await queryFor(view, collection, field, address, deletionId));
    queries.set(`${field} ${text}`, query ?? NO_ROW);
  }
  return (field, text) => queries.get(`${field} ${text}`);
}

/** Which of its two paths a deletion shows depends on other rows, so no query can compute it. */
function refuseOtherUsesOfPath(filter: Condition, literals: PathLiteral[]): void {
  const resolved = new Set(literals.map(({ use }) => use));
  const other = fieldsRead(filter).find((use) => dottedName(use) === "path" && !resolved.has(use));
  if (other?.refuse) {
    throw other.refuse("in the trash, path takes only ==, != or in with text; use original_path");
  }
}

const isPath = ({ field }: PathLiteral): boolean => field === "path";

function pathLiterals(condition: Condition): PathLiteral[] {
  if (condition.kind === "not") return pathLiterals(condition.term);
  if ("terms" in condition) return condition.terms.flatMap(pathLiterals);
  if (condition.kind !== "compare" || !["==", "!="].includes(condition.operator)) return [];
  const field = dottedName(condition.left);
  const text = condition.right.kind === "literal" && condition.right.value;
  const namesPath = field === "path" || field === "original_path";
  return namesPath && typeof text === "string" ? [{ field, text, use: condition.left }] : [];
}

function targetOf(
  collection: Collection,
  literal: PathLiteral,
): { address?: Address; deletionId?: string } {
  const { resource, role } = collection;
  const { segments } = isPath(literal) ? collection : resource.live;
  const last = isPath(literal) && role === "deleted" ? DELETED_ID : PLAIN_ID;
  const matched = matchPath(segments, literal.text, { last });
  if (!matched) return {};
  const [ids, deletionId] = splitDeletionId(matched);
  return { address: { resource, ids }, deletionId };
}

async function queryFor(
  view: View,
  { role }: Collection,
  field: string,
  address: Address,
  deletionId: string | undefined,
): Promise<Document | undefined> {
  const { resource, key } = await view.locate(address);
  if (resource !== address.resource) return undefined;
  if (role === "live") return { _id: key };
  if (field === "original_path") return { _key: key };
  if (deletionId !== undefined) return { _id: deletionKey(key, deletionId) };
  const [newest] = await view.trash.newest(resource, key, 1);
  return newest && { _id: newest._id };
}
