/** List (AEP-132), for live resources, deletions and revisions, under one parent or many. */

import { parseWildcardParent, WILDCARD } from "../aep/paths.js";
import type { Handler } from "../call/call.js";
import { Lookup } from "../call/lookup.js";
import { answerPage } from "../call/paging.js";
import type { Service } from "../call/service.js";
import { type Collection, ownerOf } from "../model/resources.js";
import { type ListScope, listPage } from "../store/index.js";

export const parseParent = ({ segments }: Collection, parent: string): string[] =>
  parseWildcardParent(segments.slice(0, -1), parent);

/** The ancestors before the first wildcard must be live. */
export async function scopeOf(
  lookup: Lookup,
  collection: Collection,
  parentIds: readonly string[],
): Promise<ListScope> {
  const wildcard = parentIds.indexOf(WILDCARD);
  const ids = wildcard < 0 ? parentIds : parentIds.slice(0, wildcard);
  const resource = ownerOf(collection)?.lineage[ids.length - 1];
  return { collection, parentIds, anchor: resource && (await lookup.live({ resource, ids })) };
}

export function list(service: Service, collection: Collection): Handler {
  return (call) => {
    const parentIds = parseParent(collection, call.text("parent"));
    return answerPage(service, call, {
      type: collection.type,
      results: "results",
      async readPage(view, request) {
        const scope = await scopeOf(new Lookup(service, call.caller, view), collection, parentIds);
        return listPage(view, scope, request);
      },
    });
  };
}
