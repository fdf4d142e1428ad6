/** The reads of the Trash service. */

import { quote } from "../../aep/api-error.js";
import type { Message } from "../../aep/fields.js";
import { parsePath } from "../../aep/paths.js";
import { invalidField } from "../../aep/request-errors.js";
import { notFound } from "../../aep/resource-errors.js";
import type { Handler } from "../../call/call.js";
import type { Lookup } from "../../call/lookup.js";
import { answerPage } from "../../call/paging.js";
import { scan } from "../../call/read.js";
import type { Service } from "../../call/service.js";
import type { Resource } from "../../model/resources.js";
import { mapPage, momentOf, trash } from "../../store/index.js";
import { describeType } from "../summaries.js";
import { entryType, parseTrashFilter } from "./filter.js";
import { pack, presentContent, presentEntry, presentSummary } from "./present.js";

export function listTrash(service: Service): Handler {
  const { api } = service;
  return (call) =>
    answerPage(service, call, {
      type: entryType(api),
      results: "results",
      async read(paging, filter) {
        const page = await scan(service, call, async (lookup) => {
          const selection = await lookup.trash(parseTrashFilter(api, filter));
          return trash.trashPage(selection, api.resources, paging);
        });
        return mapPage(page, presentEntry);
      },
    });
}

async function findEntry(
  { api }: Service,
  lookup: Lookup,
  path: string,
): Promise<trash.WholeEntry> {
  const filter: trash.Filter = { kind: "test", field: "path", operator: "==", value: path };
  const first = { skip: 0, size: 1, after: undefined };
  const { rows } = await trash.trashPage(await lookup.trash(filter), api.resources, first);
  if (!rows[0]) throw notFound(path);
  return rows[0];
}

export function getTrashEntry(service: Service): Handler {
  return (call) => {
    const path = call.text("path");
    parsePath(["trash"], path);
    return scan(service, call, async (lookup, view) => {
      const entry = await findEntry(service, lookup, path);
      // Under a deleted ancestor the other one is in the trash too, which this caller may see.
      const mayRead = call.caller.scopes.has("read") || trash.deletedAncestorsOf(entry).length > 0;
      const row = mayRead && entry.isIdInUse ? await trash.liveRowAt(view, entry) : undefined;
      return {
        ...presentEntry(entry),
        liveResource: row && pack({ ...entry, row }),
      };
    });
  };
}

export function listTrashContents(service: Service): Handler {
  return (call) => {
    const path = call.text("parent");
    const under = call.text("under");
    parsePath(["trash"], path, "parent");
    return answerPage(service, call, {
      type: entryType(service.api),
      results: "results",
      read: (paging) =>
        scan(service, call, async (lookup, view) => {
          const entry = await findEntry(service, lookup, path);
          const top = trash.originalPathOf(entry);
          if (under !== "" && !`${under}/`.startsWith(`${top}/`)) {
            throw invalidField(
              "under",
              `must be ${top} or a path below it, and is ${quote(under)}`,
            );
          }
          const parent = await trash.findBelow(view, entry, under || top);
          if (!parent) throw notFound(quote(under).slice(1, -1));
          return mapPage(await trash.contentsPage(view, parent, paging), presentContent);
        }),
    });
  };
}

export function summarizeTrash(service: Service): Handler {
  const { api } = service;
  return (call) =>
    scan(service, call, async (lookup, view) => {
      const selection = await lookup.trash(parseTrashFilter(api, call.text("filter")));
      const tally = await trash.summarize(selection, api.resources);
      return { ...presentSummary(tally), asOf: await momentOf(view) };
    });
}

export function describeTrash({ api, store }: Service): Handler {
  const typesUnder = (root: Resource | undefined) =>
    api.resources
      .filter(({ deleted, parent }) => deleted && (!root || parent?.lineage.includes(root)))
      .map(describeType);
  return async ({ caller }): Promise<Message> => ({
    api: api.shortName,
    resourceTypes: typesUnder(caller.tenant?.resource),
    caller: caller.id,
    tenant: caller.tenant?.path ?? "",
    scopes: [...caller.scopes],
    readTime: store.now(),
  });
}
