/**
 * `order_by` on an indexed field. The index alone is not the list's order: there an unset field
 * sorts as its zero value, long text ties on its start, and ties ascend by key in both directions.
 *
 * So the index only finds candidates. Rows that tie form a group. A page lies in the group where
 * the last one ended, the group where it will end, the few rows between the two, and the groups
 * that the index keeps apart: unset, NaN, and values that do not show. Those candidates are then
 * sorted like any others.
 */

import type { Document } from "mongodb";
import type { Field } from "../../aep/fields.js";
import type { RowCache } from "../rows/row-cache.js";
import { zeroOf } from "./filter-query.js";
import { afterEveryTextStarting, leastOf, unshownValues } from "./indexed-values.js";
import {
  filterStages,
  joinsFor,
  type Plan,
  type Query,
  SORTED_CHARACTERS,
  type Source,
  scopeOf,
  sortKeys,
  sortStage,
  startStages,
  unionOf,
} from "./pipeline.js";

/** The conditions on a field for the rows that tie with a value, and for those on each side. */
interface Group {
  within: Document;
  below: Document;
  above: Document;
  /** Whether it is one value in the index, which then has its rows in the order of `_id`. */
  isPoint: boolean;
}

/** Undefined unless the first field of the order has an index. */
export async function indexedPlan(
  cache: RowCache,
  source: Source,
  query: Query,
  count: number,
): Promise<Plan | undefined> {
  const [field, nested] = query.orderBy[0]?.fields ?? [];
  const index = field && !nested ? source.indexOn?.(field) : undefined;
  const isNarrowed = source.parents && "only" in source.parents;
  if (!field || !index || isNarrowed || joinsFor(source, query).length > 0) return undefined;

  const { table } = source;
  const { column } = field;
  const { at } = query;
  const keys = sortKeys(source, query.orderBy);
  const descending = keys[0]?.descending === true;
  const anyRowsWhere = (...conditions: Document[]): Document[] => [
    { $match: { $and: [scopeOf(source), index.prefix, ...conditions] } },
    ...filterStages(source, query),
  ];
  const unshown = unshownValues(field);
  const rowsWhere = (...conditions: Document[]): Document[] =>
    anyRowsWhere(...conditions, ...(unshown.length > 0 ? [{ $nor: unshown }] : []));
  const sorting = [...startStages(keys, at), sortStage(keys)];
  // A field that every row has, and that ties in its own direction, sorts as its index does.
  if (keys.length === 2 && !keys[0]?.expression) {
    return { table, pipeline: [...rowsWhere(), ...sorting] };
  }

  const start = at && groupOf(field, at[0]);
  const ahead = [
    { $gte: leastOf(field) },
    ...(start ? [descending ? start.below : start.above] : []),
  ];
  const inIndexOrder = (bounds: Document[]): Document[] => [
    ...rowsWhere(...bounds.map((bound) => ({ [column]: bound }))),
    { $sort: { [column]: descending ? -1 : 1 } },
  ];
  const toLast = [{ $skip: count - 1 }, { $limit: 1 }, { $project: { _id: 0, [column]: 1 } }];
  const [last] = await cache.aggregate(table, [...inIndexOrder(ahead), ...toLast]);
  const end = last && groupOf(field, last[column]);

  function leading({ within, isPoint }: Group, isResumed: boolean): Document[] {
    const tiesAscend = keys.length === 2 && !keys[1]?.descending;
    if (!isPoint || !tiesAscend) return [...rowsWhere({ [column]: within }), ...sorting];
    const rest = isResumed ? { _id: { $gt: at?.[1] } } : {};
    return [...rowsWhere({ [column]: within }, rest), { $sort: { _id: 1 } }];
  }
  const mayBeNaN = ["float", "double"].includes(field.type.kind) && !Number.isNaN(at?.[0]);
  const candidates = [
    inIndexOrder(end ? [...ahead, descending ? end.above : end.below] : ahead),
    leading(groupOf(field, null), at !== undefined && isZero(field, at[0])),
    ...(start ? [leading(start, true)] : []),
    ...(end ? [leading(end, false)] : []),
    ...(mayBeNaN ? [leading(groupOf(field, Number.NaN), false)] : []),
    ...(unshown.length > 0 ? [[...anyRowsWhere({ $or: unshown }), ...sorting]] : []),
  ].map((stages) => [...stages, { $limit: count }]);
  return { table, pipeline: [...unionOf(table, candidates), ...sorting] };
}

function groupOf(field: Field, value: unknown): Group {
  const characters = typeof value === "string" ? [...value.slice(0, 2 * SORTED_CHARACTERS)] : [];
  if (characters.length < SORTED_CHARACTERS) {
    // No comparison holds for NaN, which sorts below every number.
    const above = Number.isNaN(value) ? { $gte: leastOf(field) } : { $gt: value };
    return { within: { $eq: value }, below: { $lt: value }, above, isPoint: true };
  }
  const start = characters.slice(0, SORTED_CHARACTERS).join("");
  const next = afterEveryTextStarting(start);
  return {
    within: { $gte: start, $lt: next },
    below: { $lt: start },
    above: next === undefined ? { $in: [] } : { $gte: next },
    isPoint: false,
  };
}

const isZero = (field: Field, value: unknown): boolean =>
  typeof value === "string" ? value === zeroOf(field) : Number(value) === 0;
