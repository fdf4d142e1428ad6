/** A list's source, filter and order as the stages of an aggregation. */

import { BSONRegExp, type Document } from "mongodb";
import type { Field } from "../../aep/fields.js";
import { type Condition, fieldsRead, type Value } from "../../aep/filter/tree.js";
import type { Ordering } from "../../aep/order-by.js";
import { type Columns, dottedName, isAlwaysStored, toExpression, toQuery } from "./filter-query.js";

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
  /** Narrows a list across parents, by their `uid`s. */
  parents?: { only: string[] } | { except: string[] };
  /** The scope lists keys. Left alone, MongoDB may reuse a plan that reads a whole other index. */
  isByKey?: boolean;
  /** Stages that add each row's ancestors, which the `columns` of a list across them read. */
  joins?: Document[];
  columns: Columns;
  /** Ends in `_id`. */
  defaultOrder: SortKey[];
  /** Stored fields that sort as the named ones do. */
  sortsLike?: Record<string, string>;
  /** If an index has the rows in the order of a field: the condition that leads into it. */
  indexOn?(field: Field): { prefix: Document } | undefined;
  /** Revisions that are not stored: the live rows that stand for them. */
  firstRevisions?: { table: string; scope: Document };
}

export interface Query {
  filter: Condition | undefined;
  orderBy: readonly Ordering[];
  /** The sort keys of the row to start after. */
  at?: unknown[] | undefined;
}

/** An aggregation whose rows come in the order of the list. */
export interface Plan {
  table: string;
  pipeline: Document[];
  hint?: Document | string | undefined;
}

/** A position holds the row's sort keys and travels in a URL, so long text is cut. */
export const SORTED_CHARACTERS = 256;

/** From a sort as MongoDB spells it. */
export const orderOf = (sort: Record<string, 1 | -1>): SortKey[] =>
  Object.entries(sort).map(([name, direction]) => ({ name, descending: direction < 0 }));

/** The rows of several pipelines on one table, as one aggregation. */
export const unionOf = (table: string, [first = [], ...others]: Document[][]): Document[] => [
  ...first,
  ...others.map((pipeline) => ({ $unionWith: { coll: table, pipeline } })),
];

export function plainPlan(source: Source, query: Query): Plan {
  const { table, parents, isByKey } = source;
  const hint = isByKey || (parents && "only" in parents) ? "_id_" : undefined;
  return { table, hint, pipeline: [{ $match: scopeOf(source) }, ...selectStages(source, query)] };
}

export function scopeOf({ scope, parents }: Source): Document {
  if (!parents) return scope;
  const narrower =
    "only" in parents ? underAny(parents.only) : { _parent: { $nin: parents.except } };
  return { $and: [scope, narrower] };
}

/** Patterns become the bounds of one index scan, where an `$or` of ranges is a scan for each. */
export const underAny = (uids: readonly string[], key = "_id"): Document => ({
  [key]: { $in: uids.map((uid) => new BSONRegExp(`^${uid}/`)) },
});

export function selectStages(source: Source, query: Query): Document[] {
  const keys = sortKeys(source, query.orderBy);
  const sorting = [...startStages(keys, query.at), sortStage(keys)];
  const filtering = filterStages(source, query);
  // Sorting first lets an index give the order, so that only the rows of this page are joined.
  return keys.some((key) => key.expression)
    ? [...filtering, ...sorting]
    : [...sorting, ...filtering];
}

/** Computes the sort keys, and drops the rows of earlier pages. */
export function startStages(keys: SortKey[], at: unknown[] | undefined): Document[] {
  const added = keys.filter((key) => key.expression).map((key) => [key.name, key.expression]);
  return [
    ...(added.length > 0 ? [{ $set: Object.fromEntries(added) }] : []),
    ...(at ? [{ $match: laterThan(keys, at) }] : []),
  ];
}

export const sortStage = (keys: readonly SortKey[]): Document => ({
  $sort: Object.fromEntries(keys.map(({ name, descending }) => [name, descending ? -1 : 1])),
});

export function filterStages(source: Source, query: Query): Document[] {
  const { filter } = query;
  return [
    ...joinsFor(source, query),
    ...(filter ? [{ $match: toQuery(filter, source.columns) }] : []),
  ];
}

/** A join costs a query for each row, so it is left out unless a computed column is read. */
export function joinsFor({ joins = [], columns }: Source, { filter, orderBy }: Query): Document[] {
  if (joins.length === 0) return joins;
  const names = [
    ...(filter ? fieldsRead(filter).map((field) => dottedName(field) ?? "") : []),
    ...orderBy.map(({ fields }) => fields.map(({ name }) => name).join(".")),
  ];
  return names.some((name) => Object.hasOwn(columns.computed, name)) ? joins : [];
}

/** `_id` comes last and breaks every tie. */
export function sortKeys(source: Source, orderBy: readonly Ordering[]): SortKey[] {
  if (orderBy.length === 0) return source.defaultOrder;
  const keys = orderBy.map((ordering, index) => sortKey(source, ordering, `_sort${index}`));
  // To match the indexes, `_id` runs with the field before it, but against the trash's `_key`.
  const last = keys.at(-1);
  const follows = last?.descending === true && !last.expression;
  const descending = last?.name === "_key" ? !last.descending : follows;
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
export function laterThan([key, ...keys]: SortKey[], [value, ...values]: unknown[]): Document {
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
