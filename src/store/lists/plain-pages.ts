/**
 * The commonest List: live rows of one parent, in the order of their IDs, with no filter. Each is
 * a short scan of `_id`, so all that share a snapshot go to MongoDB as one aggregation.
 */

import type { Document } from "mongodb";
import type { Message } from "../../aep/fields.js";
import { WILDCARD } from "../../aep/paths.js";
import type { Collection } from "../../model/resources.js";
import { keysUnder, type LiveRow, tableOf } from "../rows/layout.js";
import { presentLive } from "../rows/present.js";
import type { LivePlace, View } from "../rows/view.js";
import { keysAt, type Page, type PageRequest, type Paging, positionAt } from "./page.js";
import { orderOf, underAny } from "./pipeline.js";
import { wideUnionOf } from "./wide-union.js";

/** A longer page has a query of its own. */
const MAX_PLAIN_PAGE = 100;

const BY_ID = orderOf({ _id: 1 });

/** Whether a List that has no filter is one of these. */
export const isPlainPage = (
  { role }: Collection,
  parentIds: readonly string[],
  { skip, size, orderBy }: Omit<PageRequest, "filter">,
): boolean =>
  role === "live" &&
  !parentIds.includes(WILDCARD) &&
  orderBy.length === 0 &&
  skip === 0 &&
  size <= MAX_PLAIN_PAGE;

interface Range {
  table: string;
  parentUid: string | undefined;
  /** The `_id` to start after. */
  after: string;
  count: number;
  /** The parent has no more children than that, so all can be read. */
  isWhole: boolean;
}

/** The rows of each table and parent, in order. Undefined if they were too large for one batch. */
type Found = Map<string, LiveRow[]> | undefined;

const groupOf = (table: string, parentUid: string | undefined): string => `${table} ${parentUid}`;

class SharedQuery {
  private readonly ranges = new Map<string, Range>();
  private found: Promise<Found> | undefined;

  constructor(private readonly view: View) {}

  add(range: Range): void {
    const { table, parentUid, after, count } = range;
    this.ranges.set(`${groupOf(table, parentUid)} ${after} ${count}`, range);
  }

  /** Rows that other ranges brought are real too, so the first ones are those of this range. */
  async rowsOf({ table, parentUid, after, count }: Range): Promise<LiveRow[] | undefined> {
    this.found ??= this.send();
    const found = await this.found;
    const rows = found && (found.get(groupOf(table, parentUid)) ?? []);
    return rows?.filter(({ _id }) => _id > after).slice(0, count);
  }

  private async send(): Promise<Found> {
    const found = new Map<string, LiveRow[]>();
    const ranges = [...this.ranges.values()];
    for (const table of new Set(ranges.map((range) => range.table))) {
      const pipelines = pipelinesOf(ranges.filter((range) => range.table === table));
      const union = wideUnionOf(table, pipelines);
      const { rows, isCut } = await this.view.rows.firstBatch<LiveRow>(table, union);
      if (isCut) return undefined;
      for (const row of rows.sort((a, b) => (a._id < b._id ? -1 : 1))) {
        const name = groupOf(table, row._parent);
        const group = found.get(name) ?? [];
        if (group.at(-1)?._id !== row._id) group.push(row);
        found.set(name, group);
      }
    }
    return found;
  }
}

/** MongoDB plans each pipeline anew, so the parents with few children share one. */
function pipelinesOf(ranges: Range[]): Document[][] {
  const whole = ranges.filter(({ isWhole }) => isWhole).flatMap(({ parentUid }) => parentUid ?? []);
  const others = ranges.filter(({ isWhole }) => !isWhole).map(stagesOf);
  return whole.length > 0 ? [[{ $match: underAny(whole) }], ...others] : others;
}

function stagesOf({ parentUid, after, count }: Range): Document[] {
  const _id = parentUid === undefined ? { $gt: after } : keysUnder(parentUid, after);
  return [{ $match: { _id } }, { $sort: { _id: 1 } }, { $limit: count }];
}

const queries = new WeakMap<View, SharedQuery>();

/**
 * Joins the query of this view, which is sent when the first of its pages is read. Reading gives
 * undefined if the rows were too large to share one.
 */
export function askForPlainPage(
  view: View,
  collection: Collection,
  parent: LivePlace | undefined,
  { after, size }: Omit<Paging, "skip">,
): () => Promise<Page<Message> | undefined> {
  const query = queries.get(view) ?? new SharedQuery(view);
  queries.set(view, query);
  const table = tableOf(collection);
  const range = {
    table,
    parentUid: parent?.row.uid,
    after: String(keysAt(after)?.[0] ?? ""),
    count: size + 1,
    isWhole: parent !== undefined && (parent.row._children ?? 0) <= size + 1,
  };
  query.add(range);
  return async () => {
    const rows = await query.rowsOf(range);
    if (!rows) return undefined;
    const { resource } = collection;
    const ids = parent?.ids ?? [];
    return {
      rows: rows
        .slice(0, size)
        .map((row) => presentLive({ resource, ids: [...ids, row._name] }, row)),
      hasMore: rows.length > size,
      positionOf: (index) => positionAt(BY_ID, rows[index]),
    };
  };
}
