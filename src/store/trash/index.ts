/** The trash across all collections: what the Trash service and bulk undelete ask of the store. */

export { nextChunk } from "./chunk.js";
export { contentsPage, findBelow } from "./contents.js";
export { asOf, deletedBy } from "./cutoff.js";
export { countEntriesUnder } from "./descend.js";
export {
  deletedAncestorsOf,
  deletionNeed,
  entryPathOf,
  eraseJobNeed,
  keysInUse,
  liveKeyOf,
  originalPathOf,
  type TrashEntry as Entry,
  uniqueNeeds,
} from "./entry.js";
export { type TrashFilter as Filter, toTrashFilter } from "./filter.js";
export { liveRowAt, loadWhole, trashPage, type WholeEntry } from "./page.js";
export { type SearchPosition, searchSlice, withFields } from "./search.js";
export { type Selection, selectListed, selectTrash } from "./selection.js";
export { summarize } from "./summary.js";
export type { Tally } from "./tally.js";
export { countEntries, countKeys, newestMatches } from "./walk.js";
