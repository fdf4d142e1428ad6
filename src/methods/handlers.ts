/** Gives each method its handler: one implementation of each verb, for every resource. */

import { unimplemented } from "../aep/call-errors.js";
import type { Handler } from "../call/call.js";
import type { Service } from "../call/service.js";
import type {
  CollectionVerb,
  HistoryVerb,
  Method,
  OperationVerb,
  OwnVerb,
  TrashVerb,
} from "../model/methods.js";
import type { Collection } from "../model/resources.js";
import { custom } from "./custom.js";
import { deleteLive, erase, purge } from "./delete.js";
import { freeRead, freeWrite } from "./free.js";
import { get } from "./get.js";
import { describeHistory, getChange, listChanges, summarizeChanges } from "./history/browse.js";
import { undoChanges } from "./history/undo.js";
import { inspect } from "./inspect.js";
import { list } from "./list.js";
import { cancelOperation, getOperation, listOperations, waitOperation } from "./operations.js";
import { withReadMask } from "./read-mask.js";
import { withRequestRules } from "./request-rules.js";
import { rollback } from "./revisions.js";
import { apply, create, update } from "./save.js";
import {
  describeTrash,
  getTrashEntry,
  listTrash,
  listTrashContents,
  summarizeTrash,
} from "./trash/browse.js";
import { bulkUndelete } from "./trash/bulk-undelete.js";
import { eraseTrash } from "./trash/erase.js";
import { extendTrash } from "./trash/extend.js";
import { restoreTrash } from "./trash/restore.js";
import { searchTrash } from "./trash/search.js";
import { undelete } from "./undelete.js";

type Factory = (service: Service, collection: Collection) => Handler;

/** These leave a job that is due at once. */
const waking =
  (factory: Factory): Factory =>
  (service, collection) => {
    const handler = factory(service, collection);
    return (call) => handler(call).finally(service.wakeJobs);
  };

const collectionHandlers: Record<CollectionVerb, Factory> = {
  create,
  get,
  list,
  update,
  apply,
  delete: deleteLive,
  undelete,
  inspect,
  rollback,
  erase: waking(erase),
  purge: waking(purge),
  bulkUndelete,
};

const serviceHandlers: Record<
  OperationVerb | TrashVerb | HistoryVerb | OwnVerb,
  (service: Service, method: Method) => Handler
> = {
  custom,
  freeRead,
  freeWrite,
  getOperation,
  listOperations,
  waitOperation,
  cancelOperation,
  listTrash,
  getTrashEntry,
  listTrashContents,
  summarizeTrash,
  describeTrash,
  restoreTrash,
  extendTrash,
  eraseTrash,
  searchTrash,
  listChanges,
  getChange,
  summarizeChanges,
  describeHistory,
  undoChanges,
};

export function handlerFor(service: Service, method: Method): Handler {
  const handler = withReadMask(method, verbHandler(service, method));
  const isServed = method.action.verb !== "unimplemented";
  return isServed ? withRequestRules(service.api, method, handler) : handler;
}

function verbHandler(service: Service, method: Method): Handler {
  const { verb, collection } = method.action;
  if (collection) return collectionHandlers[verb](service, collection);
  if (verb === "unimplemented") return () => Promise.reject(unimplemented(method.name));
  return serviceHandlers[verb](service, method);
}
