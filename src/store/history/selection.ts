/** The changes that a caller may see and that a filter picks, and a page of them. */

import type { Document } from "mongodb";
import type { Condition } from "../../aep/filter/tree.js";
import type { Resource } from "../../model/resources.js";
import type { Page, Paging } from "../lists/page.js";
import { keysAt, positionAt, readRows } from "../lists/page.js";
import { orderOf, sortStage, startStages } from "../lists/pipeline.js";
import type { SettingsRow } from "../rows/layout.js";
import { CHANGES, HISTORY_FORMAT, SETTINGS } from "../rows/layout.js";
import type { Reach } from "../rows/reach.js";
import type { View } from "../rows/view.js";
import type { ChangeRow } from "./change-row.js";
import { BY_SUBJECT, below } from "./change-row.js";
import { hasOneSubject, NO_CHANGE, toChangeQuery } from "./filter.js";
import { withoutErasedValues } from "./forget.js";

/** A change, with the resource whose type it names. */
export interface Change {
  resource: Resource;
  row: ChangeRow;
}

export interface ChangeSelection {
  view: View;
  reach: Reach;
  resources: readonly Resource[];
  query: Document;
  /** Left to itself, MongoDB may go through all changes in the order of their time. */
  hint: Document | undefined;
}

export function selectChanges(
  view: View,
  reach: Reach,
  resources: readonly Resource[],
  filter: Condition | undefined,
  since: Date,
): ChangeSelection {
  const types = resources.map(({ live }) => live.typeName);
  const $and = [
    { resource_type: { $in: types }, change_time: { $gte: since } },
    inReach(reach),
    filter ? toChangeQuery(filter, resources) : {},
  ];
  const hint = typeof reach !== "string" || hasOneSubject(filter) ? BY_SUBJECT : undefined;
  return { view, reach, resources, query: { $and }, hint };
}

/** A tenant sees what it could have done itself: so no move into its tree, nor one out of it. */
function inReach(reach: Reach): Document {
  if (typeof reach === "string") return reach === "everything" ? {} : NO_CHANGE;
  const { uid } = reach.row;
  const inside = { ancestors: uid, $or: [{ from: null }, { "from.ancestors": uid }] };
  return { about: { $in: [uid, below(uid)] }, $or: [inside, { uid, kind: "UPDATE" }] };
}

export const withResources = ({ resources }: ChangeSelection, rows: ChangeRow[]): Change[] =>
  rows.flatMap((row) => {
    const resource = resources.find(({ live }) => live.typeName === row.resource_type);
    return resource ? { resource, row } : [];
  });

const NEWEST_FIRST = orderOf({ change_time: -1, _id: -1 });

export async function changePage(
  selection: ChangeSelection,
  paging: Paging,
): Promise<Page<Change>> {
  const { view, query, hint } = selection;
  const start = startStages(NEWEST_FIRST, keysAt(paging.after));
  const pipeline = [{ $match: query }, ...start, sortStage(NEWEST_FIRST)];
  const plan = { table: CHANGES, pipeline, hint };
  const { rows, hasMore } = await readRows<ChangeRow>(view.rows, plan, paging);
  return {
    rows: withResources(selection, await withoutErasedValues(view, rows)),
    hasMore,
    positionOf: (index) => positionAt(NEWEST_FIRST, rows[index]),
  };
}

export async function findChange(selection: ChangeSelection, id: string) {
  const { view, query } = selection;
  const rows = await view.rows.find<ChangeRow>(CHANGES, { _id: id, ...query }, { hint: "_id_" });
  return withResources(selection, await withoutErasedValues(view, rows))[0];
}

export const hasHistory = ({ rows }: View): boolean => rows.database.format >= HISTORY_FORMAT;

/** When the database began to record, or last dropped a change. */
export async function wholeSince({ rows }: View): Promise<Date | undefined> {
  return (await rows.get<SettingsRow>(SETTINGS, "settings"))?.history_since;
}
