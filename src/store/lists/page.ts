/** Reads one page of a query by key, so that rows may come and go between pages. */

import { BSON, type Document } from "mongodb";
import type { Condition, Value } from "../../aep/filter/tree.js";
import { MAX_RESPONSE_BYTES } from "../../aep/limits.js";
import type { Ordering } from "../../aep/order-by.js";
import { millisecondsLeft } from "../connection/budget.js";
import type { Row } from "../rows/layout.js";
import type { RowCache } from "../rows/row-cache.js";
import { type Columns, isAlwaysStored, toExpression, toQuery } from "./filter-query.js";

export interface SortKey {
  /** A stored field, or the name under which `expression` is added to each row. */
  name: string;
  descending: boolean;
  expression?: unknown;
}

/** The rows of a list before the caller's filter and order are applied. */
export interface Source {
  table: string;
  scope: Document;
  /** Stages that add each row's ancestors, and drop the rows that are under no live one. */
  joins: Document[];
  columns: Columns;
  /** Ends in `_id`. */
  defaultOrder: SortKey[];
  /** Stored fields that sort as the named ones do. */
  sortsLike?: Record<string, string>;
}

export interface Query {
  filter: Condition | undefined;
  orderBy: readonly Ordering[];
  /** From `positionOf`. */
  after?: Uint8Array | undefined;
}

export interface PageRequest extends Query {
  skip: number;
  size: number;
}

export interface RowPage<R> {
  rows: R[];
  hasMore: boolean;
  positionOf(index: number): Uint8Array;
}

/** A position holds the row's sort keys and travels in a URL, so long text is cut. */
const SORTED_CHARACTERS = 256;

export function pipelineOf(source: Source, { filter, orderBy, after }: Query): Document[] {
  const keys = sortKeys(source, orderBy);
  const added = keys.filter((key) => key.expression).map((key) => [key.name, key.expression]);
  const sorting = [
    ...(added.length > 0 ? [{ $set: Object.fromEntries(added) }] : []),
    ...(after
      ? [{ $match: laterThan(keys, BSON.deserialize(after, { useBigInt64: true }).at) }]
      : []),
    { $sort: Object.fromEntries(keys.map(({ name, descending }) => [name, descending ? -1 : 1])) },
  ];
  const filtering = [
    ...source.joins,
    ...(filter ? [{ $match: toQuery(filter, source.columns) }] : []),
  ];
  // Sorting first lets an index give the order, so that only the rows of this page are joined.
  const stages = added.length > 0 ? [...filtering, ...sorting] : [...sorting, ...filtering];
  return [{ $match: source.scope }, ...stages];
}

export function aggregate<R extends Document>(
  cache: RowCache,
  table: string,
  pipeline: Document[],
) {
  const { database, session, budget } = cache;
  const limits = { maxTimeMS: millisecondsLeft(budget), signal: budget.signal, batchSize: 2000 };
  return database.table(table).aggregate<R>(pipeline, { session, allowDiskUse: true, ...limits });
}

export async function readPage<R extends Row>(
  cache: RowCache,
  source: Source,
  request: PageRequest,
): Promise<RowPage<R>> {
  const { skip, size } = request;
  const pipeline = [...pipelineOf(source, request), { $skip: skip }, { $limit: size + 1 }];
  const rows: R[] = [];
  let [bytes, hasMore] = [0, false];
  for await (const row of aggregate<R>(cache, source.table, pipeline)) {
    hasMore = rows.length === size || bytes > 2 * MAX_RESPONSE_BYTES;
    if (hasMore) break;
    bytes += BSON.calculateObjectSize(row);
    rows.push(row);
  }
  const keys = sortKeys(source, request.orderBy);
  const positionOf = (index: number) =>
    BSON.serialize({ at: keys.map(({ name }) => rows[index]?.[name]) });
  return { rows, hasMore, positionOf };
}

/** `_id` comes last and breaks every tie. */
function sortKeys(source: Source, orderBy: readonly Ordering[]): SortKey[] {
  if (orderBy.length === 0) return source.defaultOrder;
  const keys = orderBy.map((ordering, index) => sortKey(source, ordering, `_sort${index}`));
  // To match the indexes, `_id` runs with the field before it, but against the trash's `_key`.
  const last = keys.at(-1);
  const descending =
    last?.name === "_key" ? !last.descending : !last?.expression && !!last?.descending;
  const tieBreaker = { name: "_id", descending };
  return [...keys, tieBreaker].filter(
    (key, index, all) => all.findIndex(({ name }) => name === key.name) === index,
  );
}

function sortKey({ columns, sortsLike }: Source, ordering: Ordering, alias: string): SortKey {
  const { fields, descending } = ordering;
  const dotted = fields.map((field) => field.name).join(".");
  const stored = sortsLike && Object.hasOwn(sortsLike, dotted) ? sortsLike[dotted] : undefined;
  if (stored || isAlwaysStored(dotted, columns)) return { name: stored ?? dotted, descending };
  const value = fields.reduce<Value | undefined>(
    (of, field) => ({ kind: "field", of, field }),
    undefined,
  );
  const whole = value && toExpression(value, columns);
  const isText = fields.at(-1)?.type.kind === "string";
  return {
    name: alias,
    descending,
    expression: isText ? { $substrCP: [whole, 0, SORTED_CHARACTERS] } : whole,
  };
}

/** `a >= x && (a > x || rest)`: the first term gives an index scan its starting point. */
function laterThan([key, ...keys]: SortKey[], [value, ...values]: unknown[]): Document {
  if (!key) throw new Error("A sort has at least one key");
  const compare = (operator: string): Document =>
    // A computed key may be NaN, which only an expression orders as `$sort` does.
    key.expression
      ? { $expr: { [operator]: [`$${key.name}`, { $literal: value }] } }
      : { [key.name]: { [operator]: value } };
  const beyond = key.descending ? "$lt" : "$gt";
  if (keys.length === 0) return compare(beyond);
  return { $and: [compare(`${beyond}e`), { $or: [compare(beyond), laterThan(keys, values)] }] };
}
