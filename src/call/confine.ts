/**
 * Keeps each call of a tenant inside it, before its handler runs. A verb that has no gate here does
 * not compile. A gate reads only the request, so a refusal cannot tell what exists.
 */

import type { Action, Method } from "../model/methods.js";
import type { Call, Handler } from "./call.js";
import { isBelow, isWithin, outsideTenant, ownParent, type Tenant } from "./tenant.js";

type Gate = (call: Call, tenant: Tenant) => boolean;

const rootOrBelow: Gate = (call, tenant) => isWithin(tenant, call.text("path"));

const belowRoot: Gate = (call, tenant) => isBelow(tenant, call.text("path"));

const underRoot: Gate = (call, tenant) => isWithin(tenant, call.text("parent"));

/** The collection that the root is in may be listed too, and then holds nothing else. */
const listing: Gate = (call, tenant) => {
  const { collection } = call.method.action;
  call.request.parent = collection && ownParent(tenant, collection, call.text("parent"));
  return call.request.parent !== undefined;
};

/** The request need name no resource. Its handler finds rows only through the caller's `Lookup`. */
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
  bulkUndelete: (call, tenant) => listing(call, tenant) && underRoot(call, tenant),
  freeRead: byLookup,
  freeWrite: byLookup,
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
  searchTrash: byLookup,
  listChanges: byLookup,
  getChange: byLookup,
  summarizeChanges: byLookup,
  describeHistory: byLookup,
  undoChanges: byLookup,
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
