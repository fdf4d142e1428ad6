/** List (AEP-132), for live resources, deletions and revisions, under one parent or many. */

import { parseFilter } from "../aep/filter/check.js";
import { parseWildcardParent, WILDCARD } from "../aep/paths.js";
import type { Caller } from "../call/access.js";
import type { Call, Handler } from "../call/call.js";
import { Lookup } from "../call/lookup.js";
import { answerPage } from "../call/paging.js";
import { scan } from "../call/read.js";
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

/** Such a collection has the caller's neighbours in it too. */
const holdsRoots = ({ resource, role }: Collection, { tenant }: Caller): boolean =>
  resource === tenant?.resource && role !== "revisions";

/** The ancestors before the first wildcard must be live. */
export async function scopeOf(
  lookup: Lookup,
  collection: Collection,
  parentIds: readonly string[],
): Promise<ListScope> {
  const reach = await lookup.reach();
  if (holdsRoots(collection, lookup.caller)) {
    const anchor = typeof reach === "string" ? undefined : reach.parent;
    return { collection, parentIds, anchor, reach };
  }
  const wildcard = parentIds.indexOf(WILDCARD);
  const ids = wildcard < 0 ? parentIds : parentIds.slice(0, wildcard);
  const resource = ownerOf(collection)?.lineage[ids.length - 1];
  const anchor = resource && (await lookup.live({ resource, ids }));
  return { collection, parentIds, anchor, reach };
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
        const isWhole = filter === "" && !holdsRoots(collection, call.caller);
        if (isWhole && isPlainPage(collection, parentIds, request)) {
          const page = await readPlainPage(call, parentIds, request);
          if (page) return page;
        }
        return scan(service, call, async (lookup, view) => {
          const query = { ...request, filter: parseFilter(type, filter) };
          return listPage(view, await scopeOf(lookup, collection, parentIds), query);
        });
      },
    });
  };
}
