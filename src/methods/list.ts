/** List (AEP-132), for live resources, deletions and revisions, under one parent or many. */

import { parseFilter } from "../aep/filter/check.js";
import type { Call, Handler } from "../call/call.js";
import { Lookup, parseParent } from "../call/lookup.js";
import { answerPage } from "../call/paging.js";
import { scan } from "../call/read.js";
import type { Service } from "../call/service.js";
import { holdsRoots } from "../call/tenant.js";
import { type Collection, ownerOf } from "../model/resources.js";
import { askForPlainPage, isPlainPage, listPage, type Paging } from "../store/index.js";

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
        const isWhole = filter === "" && !holdsRoots(call.caller.tenant, collection);
        if (isWhole && isPlainPage(collection, parentIds, request)) {
          const page = await readPlainPage(call, parentIds, request);
          if (page) return page;
        }
        return scan(service, call, async (lookup, view) => {
          const query = { ...request, filter: parseFilter(type, filter) };
          return listPage(view, await lookup.scope(collection, parentIds), query);
        });
      },
    });
  };
}
