/** The reads of the History service. */

import { emptyMessage } from "../../aep/fields.js";
import { parsePath } from "../../aep/paths.js";
import { notFound } from "../../aep/resource-errors.js";
import type { Handler } from "../../call/call.js";
import { answerPage } from "../../call/paging.js";
import { scan } from "../../call/read.js";
import type { Service } from "../../call/service.js";
import { history, mapPage, momentOf } from "../../store/index.js";
import { describeType, durationOf } from "../summaries.js";
import { presentChange, presentSummary } from "./present.js";
import { changeType, keptSince, requireHistory, selectChanges } from "./select.js";

export function listChanges(service: Service): Handler {
  const { api } = service;
  return (call) =>
    answerPage(service, call, {
      type: changeType(api),
      results: "results",
      async read(paging, filter) {
        const page = await scan(service, call, async (lookup) =>
          history.changePage(await selectChanges(service, lookup, filter), paging),
        );
        return mapPage(page, (change) => presentChange(api, change));
      },
    });
}

export function getChange(service: Service): Handler {
  return (call) => {
    const path = call.text("path");
    const id = parsePath(["history"], path).join();
    return scan(service, call, async (lookup) => {
      const change = await history.findChange(await selectChanges(service, lookup, ""), id);
      if (!change) throw notFound(path);
      return presentChange(service.api, change);
    });
  };
}

export function summarizeChanges(service: Service): Handler {
  return (call) =>
    scan(service, call, async (lookup, view) => {
      const tally = await history.summarize(
        await selectChanges(service, lookup, call.text("filter")),
      );
      const summary = presentSummary(service.api, tally);
      return { ...emptyMessage(call.method.response), ...summary, asOf: await momentOf(view) };
    });
}

export function describeHistory(service: Service): Handler {
  const { api, store } = service;
  return (call) =>
    scan(service, call, async (_lookup, view) => {
      requireHistory(service, view);
      const root = call.caller.tenant?.resource;
      const starts = [await history.wholeSince(view), keptSince(service, view.now)];
      const begin = Math.max(...starts.map((time) => time?.getTime() ?? 0));
      return {
        resourceTypes: api.resources
          .filter(({ isOutside, lineage }) => !isOutside && (!root || lineage.includes(root)))
          .map(describeType),
        beginTime: new Date(Math.min(begin, view.now.getTime())),
        retention: durationOf(store.historyMs),
      };
    });
}
