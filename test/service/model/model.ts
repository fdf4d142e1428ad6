/**
 * The contract in memory. A node is a resource, with a slot for each ID that a child may have.
 * A slot holds the live node and the deletions of its ID, newest first. It is all plain data.
 */

import { kindAt } from "../../support/driver/kinds.js";
import { idOf, parentOf } from "../../support/driver/paths.js";

export const IDS = ["a", "b"];
const RETENTION_DAYS = 30;

const slotsFor = (kind) =>
  Object.fromEntries(kind ? IDS.map((id) => [id, { live: null, deletions: [] }]) : []);

export const emptyModel = (top) => ({ day: 0, slots: slotsFor(top) });

/** `history` has the text of each revision, newest first. */
export const newNode = (path, text) => ({
  history: [text],
  archived: false,
  slots: slotsFor(kindAt(path).child),
});

/** The live node, if there is one, and the deleted ones. */
export const nodesIn = ({ live, deletions }) =>
  [live, ...deletions.map(({ node }) => node)].filter(Boolean);

export const whyAbsent = (slot) => (slot.deletions.length > 0 ? "DELETED" : "NOT_FOUND");

/** The slot at a path or, if an ancestor is not live, the outcome of asking for it. */
export function slotAt(model, path) {
  if (parentOf(path) === "") return model.slots[idOf(path)];
  const parent = slotAt(model, parentOf(path));
  if (typeof parent === "string") return parent;
  return parent.live ? parent.live.slots[idOf(path)] : whyAbsent(parent);
}

export function moveToTrash(model, slot) {
  slot.deletions.unshift({ node: slot.live, expiresOn: model.day + RETENTION_DAYS });
  slot.live = null;
}

function expire({ slots }, day) {
  for (const slot of Object.values(slots)) {
    slot.deletions = slot.deletions.filter(({ expiresOn }) => expiresOn > day);
    for (const node of nodesIn(slot)) expire(node, day);
  }
}

export function passDays(model, days) {
  model.day += days;
  expire(model, model.day);
}

/** The path of every deletion, under deleted ancestors too. */
export function everyDeletion({ slots }, kind, prefix = "") {
  return Object.entries(slots).flatMap(([id, slot]) => {
    const path = `${prefix}${kind.collection}/${id}`;
    return [
      ...slot.deletions.map(() => path),
      ...nodesIn(slot).flatMap((node) => everyDeletion(node, kind.child, `${path}/`)),
    ];
  });
}

/** Each slot whose ancestors are all live, with its path. */
export function reachable({ slots }, kind, prefix = "") {
  return Object.entries(slots).flatMap(([id, slot]) => {
    const path = `${prefix}${kind.collection}/${id}`;
    return [{ path, slot }, ...(slot.live ? reachable(slot.live, kind.child, `${path}/`) : [])];
  });
}
