/** What the paths that the API's own code gives to `tx` stand for. */

import { randomUUID } from "node:crypto";
import { quote } from "../aep/api-error.js";
import {
  DELETED_ID,
  ID_OR_WILDCARD,
  matchPath,
  matchSingleton,
  splitDeletionId,
} from "../aep/paths.js";
import { invalid } from "../aep/request-errors.js";
import type { Api } from "../model/api.js";
import type { Address, Collection, Resource } from "../model/resources.js";

/** The path may be a caller's text, so a wrong one is a refusal. One that is no text is a bug. */
function find<T>(
  { resources }: Api,
  path: unknown,
  match: (resource: Resource, path: string) => T | undefined,
): T | undefined {
  if (typeof path !== "string") throw new TypeError(`A path must be a string, not ${typeof path}`);
  for (const resource of resources) {
    const found = resource.isOutside ? undefined : match(resource, path);
    if (found) return found;
  }
  return undefined;
}

function wrong(path: string, wanted: string): never {
  throw invalid("INVALID_PATH", `${quote(path)} is not ${wanted}.`, { field: "path" });
}

export const findAddress = (api: Api, path: string): Address | undefined =>
  find(api, path, (resource) => {
    const ids = (resource.isSingleton ? matchSingleton : matchPath)(resource.live.segments, path);
    return ids && { resource, ids };
  });

export const addressAt = (api: Api, path: string): Address =>
  findAddress(api, path) ?? wrong(path, "the path of a resource");

export const newAddressAt = (api: Api, path: string): Address =>
  findAddress(api, path) ??
  findAddress(api, `${path}/${randomUUID()}`) ??
  wrong(path, "the path of a resource or of a collection");

/** `to` is a parent or a whole path. */
export function destinationOf({ resource, ids }: Address, to: string): Address {
  const { segments } = resource.live;
  if (resource.isSingleton)
    throw new TypeError(`A ${resource.singular} is a singleton, and cannot move`);
  const parentIds = matchPath(segments.slice(0, -1), to);
  const target = parentIds ? [...parentIds, ...ids.slice(-1)] : matchPath(segments, to);
  return { resource, ids: target ?? wrong(to, `a place for a ${resource.singular}`) };
}

export function deletionAt(api: Api, path: string): { address: Address; deletionId?: string } {
  const named = find(api, path, (resource) => {
    const { deleted } = resource;
    const matched = deleted && matchPath(deleted.segments, path, { last: DELETED_ID });
    if (!matched) return undefined;
    const [ids, deletionId] = splitDeletionId(matched);
    return { address: { resource, ids }, deletionId };
  });
  return named ?? { address: addressAt(api, path) };
}

export function collectionAt(api: Api, path: string): { collection: Collection; parent: string } {
  const collection = find(api, path, ({ live, isSingleton }) =>
    !isSingleton && matchPath(live.segments, `${path}/a`, { others: ID_OR_WILDCARD })
      ? live
      : undefined,
  );
  if (!collection) wrong(path, "a collection, such as shelves or shelves/a/books");
  return { collection, parent: path.replace(/\/?[^/]*$/, "") };
}
