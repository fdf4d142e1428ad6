/** Resource IDs and paths (AEP-122). A path alternates collection names and IDs. */

import { quote } from "./api-error.js";
import { invalid } from "./request-errors.js";

const ID = "[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?";
const RULE = `an ID is 1 to 63 lowercase letters, digits and inner hyphens (^${ID}$)`;

export const PLAIN_ID = new RegExp(`^${ID}$`);
/** The last segment of a deleted path: an ID, and perhaps the ID of one of its deletions. */
export const DELETED_ID = new RegExp(`^${ID}(\\.${ID})?$`);
/** In a parent, stands for every ID (AEP-159). */
export const WILDCARD = "-";
export const ID_OR_WILDCARD = new RegExp(`^(${ID}|-)$`);

/** Stands in for the ID that a singleton (AEP-156) lacks, and is no part of its path. */
export const NO_ID = "_";

export function checkId(id: string): string {
  if (PLAIN_ID.test(id)) return id;
  throw invalid("INVALID_ID", `The id ${quote(id)} is malformed: ${RULE}.`, { field: "id" });
}

export function formatPath(collections: readonly string[], ids: readonly string[]): string {
  let path = "";
  for (let depth = 0; depth < ids.length; depth++) {
    path += `${depth === 0 ? "" : "/"}${collections[depth]}`;
    if (ids[depth] !== NO_ID) path += `/${ids[depth]}`;
  }
  return path;
}

interface IdRules {
  last?: RegExp;
  others?: RegExp;
}

/** The IDs in a path, or undefined if it is not a path in these collections. */
export function matchPath(
  collections: readonly string[],
  path: string,
  { last = PLAIN_ID, others = PLAIN_ID }: IdRules = {},
): string[] | undefined {
  const segments = path === "" ? [] : path.split("/", collections.length * 2 + 1);
  if (segments.length !== collections.length * 2) return undefined;
  const ids: string[] = [];
  for (const [depth, collection] of collections.entries()) {
    const id = segments[depth * 2 + 1] ?? "";
    const rule = depth === collections.length - 1 ? last : others;
    if (segments[depth * 2] !== collection || !rule.test(id)) return undefined;
    ids.push(id);
  }
  return ids;
}

/** The IDs in the path that a request holds in `field`. */
export function parsePath(
  collections: readonly string[],
  path: string,
  field = "path",
  rules?: IdRules,
): string[] {
  const ids = matchPath(collections, path, rules);
  if (ids) return ids;
  const shape = collections.map((collection) => `${collection}/{id}`).join("/");
  const expected = shape === "" ? "be empty for a top-level collection" : `be ${shape}; ${RULE}`;
  throw invalid("INVALID_PATH", `The ${field} ${quote(path)} must ${expected}.`, { field });
}

export function matchSingleton(collections: readonly string[], path: string): string[] | undefined {
  const end = `/${collections.at(-1)}`;
  const ids = path.endsWith(end) && matchPath(collections.slice(0, -1), path.slice(0, -end.length));
  return ids ? [...ids, NO_ID] : undefined;
}

export function parseSingleton(collections: readonly string[], path: string): string[] {
  const ids = matchSingleton(collections, path);
  if (ids) return ids;
  const shape = collections.join("/{id}/");
  throw invalid("INVALID_PATH", `The path ${quote(path)} must be ${shape}; ${RULE}.`, {
    field: "path",
  });
}

/** The IDs in the parent of a call that may span parents. */
export const parseWildcardParent = (collections: readonly string[], parent: string): string[] =>
  parsePath(collections, parent, "parent", { last: ID_OR_WILDCARD, others: ID_OR_WILDCARD });

/** Takes the `.{deletion_id}` off the last ID of a deleted path, if it has one. */
export function splitDeletionId(ids: readonly string[]): [ids: string[], deletionId?: string] {
  const [id = "", deletionId] = ids.at(-1)?.split(".") ?? [];
  return [ids.with(-1, id), deletionId];
}
