/**
 * Keeps each call of a tenant inside it, before its handler runs. A verb that has no gate here does
 * not compile. A gate reads only the request, so a refusal cannot tell what exists.
 */

import { formatPath, WILDCARD } from "../aep/paths.js";
import type { Action, Method } from "../model/methods.js";
import type { Call, Handler } from "./call.js";
import { isBelow, isWithin, outsideTenant, type Tenant } from "./tenant.js";

type Gate = (call: Call, tenant: Tenant) => boolean;

const rootOrBelow: Gate = (call, tenant) => isWithin(tenant, call.text("path"));

const belowRoot: Gate = (call, tenant) => isBelow(tenant, call.text("path"));

const underRoot: Gate = (call, tenant) => isWithin(tenant, call.text("parent"));

/** To a tenant, a `-` at the level of its root or above stands for its own ID. */
const underOwnRoot: Gate = (call, tenant) => {
  const own = tenant.path.split("/");
  const parts = call.text("parent").split("/");
  call.request.parent = parts
    .map((part, index) => (part === WILDCARD && index % 2 === 1 ? (own[index] ?? part) : part))
    .join("/");
  return underRoot(call, tenant);
};

/** The collection that the root is in may be listed too, and then holds nothing else. */
const listing: Gate = (call, tenant) => {
  if (underOwnRoot(call, tenant)) return true;
  const { resource, ids } = tenant;
  const { collection } = call.method.action;
  const above = formatPath(resource.live.segments, ids.slice(0, -1));
  const holdsRoots = collection === resource.live || collection === resource.deleted;
  return holdsRoots && call.text("parent") === above;
};

/** The request names no resource. The store finds rows only for a `Lookup`'s reach or owner. */
const byLookup: Gate = () => true;

export const GATES: Record<Action["verb"], Gate> = {
  get: rootOrBelow,
  inspect: rootOrBelow,
  update: rootOrBelow,
  apply: rootOrBelow,
  rollback: rootOrBelow,
  custom: rootOrBelow,
  create: underRoot,
  delete: belowRoot,
  undelete: belowRoot,
  erase: belowRoot,
  purge: belowRoot,
  list: listing,
  bulkUndelete: underOwnRoot,
  getOperation: byLookup,
  listOperations: byLookup,
  waitOperation: byLookup,
  cancelOperation: byLookup,
  listTrash: byLookup,
  getTrashEntry: byLookup,
  listTrashContents: byLookup,
  summarizeTrash: byLookup,
  describeTrash: byLookup,
  restoreTrash: byLookup,
  extendTrash: byLookup,
  eraseTrash: byLookup,
  unimplemented: byLookup,
};

export function confine(next: Handler, { action }: Method): Handler {
  const admits = GATES[action.verb];
  return (call) => {
    const { tenant } = call.caller;
    if (tenant && !admits(call, tenant)) return Promise.reject(outsideTenant(tenant));
    return next(call);
  };
}
