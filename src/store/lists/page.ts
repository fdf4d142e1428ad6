/** Reads one page of a query by key, so that rows may come and go between pages. */

import { BSON, type Document } from "mongodb";
import type { Row } from "../rows/layout.js";
import type { RowCache } from "../rows/row-cache.js";
import { withFirstRevisions } from "./first-revisions.js";
import { indexedPlan } from "./indexed-order.js";
import {
  type Plan,
  plainPlan,
  type Query,
  type SortKey,
  type Source,
  sortKeys,
} from "./pipeline.js";

export interface Paging {
  skip: number;
  size: number;
  /** From `positionOf`. */
  after: Uint8Array | undefined;
}

export interface PageRequest extends Paging, Omit<Query, "at"> {}

export interface Page<R> {
  rows: R[];
  hasMore: boolean;
  /** Where to resume so that the next page starts after this row. */
  positionOf(index: number): Uint8Array;
}

export const mapPage = <From, To>(page: Page<From>, map: (row: From) => To): Page<To> => ({
  ...page,
  rows: page.rows.map((row) => map(row)),
});

export const keysAt = (after: Uint8Array | undefined): unknown[] | undefined =>
  after && BSON.deserialize(after, { useBigInt64: true }).at;

export const positionAt = (keys: readonly SortKey[], row: Document | undefined): Uint8Array =>
  BSON.serialize({ at: keys.map(({ name }) => row?.[name]) });

/** A plan that is right for at least its first `count` rows. */
export async function planOf(
  cache: RowCache,
  source: Source,
  query: Query,
  count: number,
): Promise<Plan> {
  const plan = (await indexedPlan(cache, source, query, count)) ?? plainPlan(source, query);
  return withFirstRevisions(plan, source, query, count);
}

export async function readPage<R extends Row>(
  cache: RowCache,
  source: Source,
  { filter, orderBy, after, skip, size }: PageRequest,
): Promise<Page<R>> {
  const plan = await planOf(cache, source, { filter, orderBy, at: keysAt(after) }, skip + size + 1);
  const { rows, hasMore } = await readRows<R>(cache, plan, { skip, size });
  return {
    rows,
    hasMore,
    positionOf: (index) => positionAt(sortKeys(source, orderBy), rows[index]),
  };
}

/** Stops short of `size` at 16 MiB, which is several times what a response can hold. */
export async function readRows<R extends Row>(
  cache: RowCache,
  { table, pipeline, hint }: Plan,
  { skip, size }: Omit<Paging, "after">,
): Promise<{ rows: R[]; hasMore: boolean }> {
  const paged = [...pipeline, { $skip: skip }, { $limit: size + 1 }];
  const { rows, isCut } = await cache.firstBatch<R>(table, paged, hint);
  return { rows: rows.slice(0, size), hasMore: isCut || rows.length > size };
}
