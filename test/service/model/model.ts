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

export function passDays(model, days) {
  model.day += days;
  (function expire({ slots }) {
    for (const slot of Object.values(slots)) {
      slot.deletions = slot.deletions.filter(({ expiresOn }) => expiresOn > model.day);
      for (const node of [slot.live, ...slot.deletions.map((one) => one.node)]) {
        if (node) expire(node);
      }
    }
  })(model);
}

/** The path of every deletion, under deleted ancestors too. */
export function everyDeletion({ slots }, kind, prefix = "") {
  return Object.entries(slots).flatMap(([id, { live, deletions }]) => {
    const path = `${prefix}${kind.collection}/${id}`;
    const nodes = [live, ...deletions.map(({ node }) => node)].filter(Boolean);
    return [
      ...deletions.map(() => path),
      ...nodes.flatMap((node) => everyDeletion(node, kind.child, `${path}/`)),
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
