/** The reads of the Trash service. */

import { quote } from "../../aep/api-error.js";
import type { Message } from "../../aep/fields.js";
import { parsePath } from "../../aep/paths.js";
import { invalidField } from "../../aep/request-errors.js";
import { notFound } from "../../aep/resource-errors.js";
import type { Handler } from "../../call/call.js";
import { answerPage } from "../../call/paging.js";
import type { Service } from "../../call/service.js";
import { mapPage, trash, type View } from "../../store/index.js";
import { entryType, parseTrashFilter } from "./filter.js";
import { pack, presentContent, presentEntry, presentSummary } from "./present.js";

export function listTrash(service: Service): Handler {
  const { api, store } = service;
  return (call) =>
    answerPage(service, call, {
      type: entryType(api),
      results: "results",
      async read(paging, filter) {
        const page = await store.scan(call, (view) => {
          const selection = trash.selectTrash(view, parseTrashFilter(api, filter));
          return trash.trashPage(selection, api.resources, paging);
        });
        return mapPage(page, presentEntry);
      },
    });
}

async function findEntry({ api }: Service, view: View, path: string): Promise<trash.WholeEntry> {
  const filter: trash.Filter = { kind: "test", field: "path", operator: "==", value: path };
  const first = { skip: 0, size: 1, after: undefined };
  const { rows } = await trash.trashPage(trash.selectTrash(view, filter), api.resources, first);
  if (!rows[0]) throw notFound(path);
  return rows[0];
}

export function getTrashEntry(service: Service): Handler {
  return (call) => {
    const path = call.text("path");
    parsePath(["trash"], path);
    return service.store.scan(call, async (view) => {
      const entry = await findEntry(service, view, path);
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
        service.store.scan(call, async (view) => {
          const entry = await findEntry(service, view, path);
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

export function summarizeTrash({ api, store }: Service): Handler {
  return (call) =>
    store.scan(call, async (view) => {
      const selection = trash.selectTrash(view, parseTrashFilter(api, call.text("filter")));
      const tally = await trash.summarize(selection, api.resources);
      return { ...presentSummary(tally), asOf: await trash.momentOf(view) };
    });
}

export function describeTrash({ api, store }: Service): Handler {
  const resourceTypes = api.resources
    .filter(({ deleted }) => deleted)
    .map(({ live: { typeName, singular, plural, pattern } }) => ({
      resourceType: typeName,
      singular,
      plural,
      pattern,
    }));
  return async ({ caller }): Promise<Message> => ({
    api: api.shortName,
    resourceTypes,
    caller: caller.id,
    scopes: [...caller.scopes],
    readTime: store.now(),
  });
}
