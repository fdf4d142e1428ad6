/** List (AEP-132), for live resources, deletions and revisions, under one parent or many. */

import { parseFilter } from "../aep/filter/check.js";
import { parseWildcardParent, WILDCARD } from "../aep/paths.js";
import type { Call, Handler } from "../call/call.js";
import { Lookup } from "../call/lookup.js";
import { answerPage } from "../call/paging.js";
import type { Service } from "../call/service.js";
import { type Collection, ownerOf } from "../model/resources.js";
import {
  askForPlainPage,
  isPlainPage,
  type ListScope,
  listPage,
  type Paging,
} from "../store/index.js";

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
  const { store } = service;
  const { type } = collection;

  /** Undefined if its rows are too large to share a query. */
  function readPlainPage(call: Call, ids: string[], paging: Paging) {
    const resource = ownerOf(collection);
    const address = resource && { resource, ids };
    return store.readTogether(call, {
      needs: address ? [{ address, trash: "if-absent" }] : [],
      async run(view) {
        const parent = address && (await new Lookup(service, call.caller, view).live(address));
        return askForPlainPage(view, collection, parent, paging);
      },
    });
  }

  return (call) => {
    const parentIds = parseParent(collection, call.text("parent"));
    return answerPage(service, call, {
      type,
      results: "results",
      async read(request, filter) {
        if (filter === "" && isPlainPage(collection, parentIds, request)) {
          const page = await readPlainPage(call, parentIds, request);
          if (page) return page;
        }
        return store.scan(call, async (view) => {
          const query = { ...request, filter: parseFilter(type, filter) };
          const lookup = new Lookup(service, call.caller, view);
          return listPage(view, await scopeOf(lookup, collection, parentIds), query);
        });
      },
    });
  };
}
