/** The history: what the History service and the writer ask of the store. */

export {
  below,
  type Cause,
  type ChangeFacts,
  type ChangeKind,
  type ChangeRow,
  changePathOf,
} from "./change-row.js";
export {
  countBefore,
  type Extent,
  movesInto,
  nextChunk,
  placeChangesAfter,
  within,
} from "./chunk.js";
export { Forest, isSameSlot, type Member, type Slot, slotAt, slotOf } from "./forest.js";
export { BEING, Others, PLACE } from "./others.js";
export { type Happening, siteOf, siteOfNode } from "./recorder.js";
export {
  type Change,
  type ChangeSelection as Selection,
  changePage,
  findChange,
  hasHistory,
  selectChanges,
  wholeSince,
} from "./selection.js";
export { type ChangeTally as Tally, summarize } from "./summary.js";
export { changedValues, fieldNameOf, isHidden, partsOfChange } from "./values.js";
