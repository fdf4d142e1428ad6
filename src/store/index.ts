/**
 * All that a method may see of the store: three ways in, the view or transaction that each gives,
 * and rows as messages. Tables, queries, sessions and queues stay behind it.
 */

export type { Budget } from "./connection/budget.js";
export * as history from "./history/index.js";
export { type JobKind, stepBudget } from "./jobs/runner.js";
export { countListed, countWithoutQuery } from "./lists/count.js";
export { listPage } from "./lists/list.js";
export type { ListScope } from "./lists/list-source.js";
export { listOperations } from "./lists/operations.js";
export { mapPage, type Page, type PageRequest, type Paging } from "./lists/page.js";
export { askForPlainPage, isPlainPage } from "./lists/plain-pages.js";
export type { Spans } from "./lists/spans.js";
export { addressOf, isDeleted, lineageOf, type TreeNode } from "./rows/ancestors.js";
export { uniqueValueOf } from "./rows/holders.js";
export { answerNeed, findAnswer, KEY_LIFETIME_MS, saveAnswer } from "./rows/idempotency.js";
export type { DeletedRow, JobRow, LiveRow, RevisionRow, Site } from "./rows/layout.js";
export { isMoment, momentAt, momentOf } from "./rows/moments.js";
export {
  findOperation,
  type OperationRow,
  type OperationState,
  operationNeed,
  type StoredMessage,
  startOperation,
  updateOperation,
} from "./rows/operations.js";
export type { DeletionFacts, Kept, Past, Step } from "./rows/past.js";
export {
  deletedPathOf,
  LATEST,
  loadDeleted,
  loadLive,
  presentDeleted,
  presentLive,
  presentRevision,
} from "./rows/present.js";
export type { Reach } from "./rows/reach.js";
export { isStoreFailure, Refusal } from "./rows/refusal.js";
export type { Transaction } from "./rows/transaction.js";
export type { DeletionStub } from "./rows/trash-index.js";
export { never, type Turn } from "./rows/turn.js";
export { leastStoredBytes } from "./rows/values.js";
export { storedFields } from "./rows/versions.js";
export { isLive, type LivePlace, type Need, type Place, type View } from "./rows/view.js";
export type { StoreFront } from "./store.js";
export * as transfer from "./transfer/index.js";
export * as trash from "./trash/index.js";
