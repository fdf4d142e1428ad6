/** The reads of `tx`, on a snapshot or in a transaction. */

import { ApiError } from "../aep/api-error.js";
import type { Message } from "../aep/fields.js";
import { parseFilter } from "../aep/filter/check.js";
import { MAX_PAGE_SIZE } from "../aep/limits.js";
import { parseOrderBy } from "../aep/order-by.js";
import type { ListOptions, ReadTx } from "../call/definition.js";
import { anchorOf, type Lookup, parseParent } from "../call/lookup.js";
import { outsideTenant, ownParent } from "../call/tenant.js";
import type { Api } from "../model/api.js";
import type { Address, Resource } from "../model/resources.js";
import {
  countListed,
  countWithoutQuery,
  isLive,
  type ListScope,
  listPage,
  loadLive,
} from "../store/index.js";
import { lend } from "./own-values.js";
import { collectionAt, findAddress } from "./paths.js";

/** How reads are run. A snapshot needs neither preparation. */
export interface Reading {
  api: Api;
  lookup: Lookup;
  step<T>(work: () => Promise<T>): Promise<T>;
  /** Before anything at or under an address is read. */
  prepareAddress?(address: Address): Promise<void>;
  /** Before the tables of a resource are queried: under one top-level resource, or under all. */
  prepareQuery?(resource: Resource, isInOneTree: boolean): Promise<void>;
}

export function txReads(reading: Reading): ReadTx {
  const { api, lookup, step } = reading;

  async function get(path: string): Promise<Message | undefined> {
    const address = findAddress(api, path);
    if (!address) return undefined;
    lookup.requireWithin(address);
    await reading.prepareAddress?.(address);
    const place = await lookup.view.locate(address);
    return isLive(place) ? lend(address.resource.live.type, loadLive(place, place.row)) : undefined;
  }

  async function scopeAt(path: string): Promise<ListScope> {
    const { collection, parent } = collectionAt(api, path);
    const { tenant } = lookup.caller;
    const own = tenant && ownParent(tenant, collection, parent);
    if (tenant && own === undefined) throw outsideTenant(tenant);
    const parentIds = parseParent(collection, own ?? parent);
    const top = anchorOf(collection, parentIds) ?? tenant;
    if (top) await reading.prepareAddress?.(top);
    return lookup.scope(collection, parentIds);
  }

  const prepareQuery = ({ collection, anchor, reach }: ListScope) =>
    reading.prepareQuery?.(collection.resource, anchor !== undefined || reach !== "everything");

  async function list(path: string, options: ListOptions = {}): Promise<Message[]> {
    const { filter = "", orderBy = "", limit = MAX_PAGE_SIZE, ...others } = options;
    refuseOthers("list", others);
    if (!Number.isSafeInteger(limit) || limit < 1) {
      throw new TypeError("The limit of tx.list must be a whole number above 0");
    }
    const scope = await scopeAt(path);
    const { type } = scope.collection;
    const query = { filter: parseFilter(type, filter), orderBy: parseOrderBy(type, orderBy) };
    await prepareQuery(scope);
    const results: Message[] = [];
    let after: Uint8Array | undefined;
    do {
      const size = Math.min(limit - results.length, MAX_PAGE_SIZE);
      const page = await listPage(lookup.view, scope, { ...query, skip: 0, size, after }, loadLive);
      results.push(...page.rows.map((row) => lend(type, row)));
      if (page.hasMore && results.length === limit) throw listTooLong(path, limit);
      after = page.hasMore ? page.positionOf(page.rows.length - 1) : undefined;
    } while (after);
    return results;
  }

  async function count(path: string, { filter = "", ...others }: ListOptions = {}) {
    refuseOthers("count", others);
    const scope = await scopeAt(path);
    const condition = parseFilter(scope.collection.type, filter);
    const known = condition ? undefined : countWithoutQuery(scope);
    if (known !== undefined) return known;
    await prepareQuery(scope);
    return countListed(lookup.view, scope, condition);
  }

  return {
    get: <R>(path: string) => step(() => get(path)) as Promise<R | undefined>,
    list: <R>(path: string, options?: ListOptions) =>
      step(() => list(path, options)) as Promise<R[]>,
    count: (path, options) => step(() => count(path, options)),
  };
}

/** A misspelt `filter` would otherwise count everything. */
export function refuseOthers(call: string, others: object): void {
  const [name] = Object.keys(others);
  if (name !== undefined) throw new TypeError(`tx.${call} has no option ${name}`);
}

const listTooLong = (path: string, limit: number): ApiError =>
  new ApiError({
    code: "FAILED_PRECONDITION",
    reason: "LIST_TOO_LONG",
    detail: `${path} has more than the ${limit} results that this call can work on.`,
    variables: { path, limit },
  });
