/**
 * Each command, as the model plans it and as a client sends it. A plan is the name of a refusal,
 * or a function that makes the change; a preview is a plan that is not carried out.
 */

import { BOOK, forced, having, ITEM, kindAt, sample } from "../../support/driver/kinds.js";
import { acrossParents, idOf, trashOf, trashPath, withId } from "../../support/driver/paths.js";
import { under } from "../../support/driver/trash.js";
import { childOf } from "../../support/driver/trees.js";
import { DAY } from "../../support/time.js";
import { moveToTrash, newNode, nodesIn, reachable, slotAt, whyAbsent } from "./model.js";

const hasChildren = ({ slots }) => Object.values(slots).some(({ live }) => live);

const onSlot = (plan) => (model, command) => {
  const slot = slotAt(model, command.path);
  return typeof slot === "string" ? slot : plan(slot, command, model);
};

const onLive = (plan) =>
  onSlot((slot, ...rest) => (slot.live ? plan(slot, ...rest) : whyAbsent(slot)));

const create =
  (slot, { path, text }) =>
  () =>
    Object.assign(slot, { live: newNode(path, text) });

const change = ({ live }, { text }) =>
  live.archived ? "WRONG_STATE" : () => live.history.unshift(text);

const findDeletion = ({ deletions }, { deletionId }) =>
  deletionId ? deletions.find(({ id }) => id === deletionId) : deletions[0];

const dropDeletion = ({ deletions }, deletion) => deletions.splice(deletions.indexOf(deletion), 1);

function undelete(slot, command, model) {
  const deletion = findDeletion(slot, command);
  if (!deletion) return slot.live && !command.deletionId ? "ALREADY_EXISTS" : "NOT_FOUND";
  const target = command.id ? slotAt(model, withId(command.path, command.id)) : slot;
  if (target.live && !command.force) return "ALREADY_EXISTS";
  return () => {
    dropDeletion(slot, deletion);
    if (target.live) moveToTrash(model, target);
    target.live = deletion.node;
  };
}

function erase(slot, command) {
  const deletion = findDeletion(slot, command);
  if (!deletion) return "NOT_FOUND";
  if (!command.deletionId && slot.deletions.length > 1) return "AMBIGUOUS";
  return () => dropDeletion(slot, deletion);
}

function purge(slot, { force }) {
  if (!slot.live && slot.deletions.length === 0) return "NOT_FOUND";
  if (slot.live && hasChildren(slot.live) && !force) return "HAS_CHILDREN";
  return () => Object.assign(slot, { live: null, deletions: [] });
}

const bulkUndelete =
  (model, { path, top }) =>
  () => {
    for (const { slot, ...one } of reachable(model, top)) {
      if (kindAt(one.path) === kindAt(path)) slot.live ??= slot.deletions.shift()?.node ?? null;
    }
  };

/** A sweep is about the deletions of one ID, under every parent that has or had its parent's path. */
function slotsNamed({ slots }, [id, ...below]) {
  const slot = slots[id];
  if (below.length === 0) return [slot];
  return nodesIn(slot).flatMap((node) => slotsNamed(node, below));
}

const idsIn = (path) => path.split("/").filter((_, index) => index % 2 === 1);

/** Restores the newest deletion of every ID at or under the path, parents first. */
function restoreTrash(model, { path, force }) {
  function restore({ slots }, [id, ...below]) {
    for (const slot of id ? [slots[id]] : Object.values(slots)) {
      if (below.length === 0 && slot.deletions.length > 0 && (force || !slot.live)) {
        const { node } = slot.deletions.shift();
        if (slot.live) moveToTrash(model, slot);
        slot.live = node;
      }
      if (slot.live) restore(slot.live, below);
    }
  }
  return () => restore(model, idsIn(path));
}

const eraseTrash =
  (model, { path }) =>
  () => {
    for (const slot of slotsNamed(model, idsIn(path))) slot.deletions = [];
  };

const EXTENDED_DAYS = 40;

function extendTrash(model, { path }) {
  /** Returns whether it extended anything, which then needs its deleted ancestors too. */
  function extend({ slots }, [id, ...below]) {
    const { live, deletions } = slots[id];
    const isTarget = below.length === 0;
    let extended = !isTarget && live !== null && extend(live, below);
    for (const deletion of deletions) {
      if (!isTarget && !extend(deletion.node, below)) continue;
      deletion.expiresOn = model.day + EXTENDED_DAYS;
      extended = true;
    }
    return extended;
  }
  return () => extend(model, idsIn(path));
}

/** Answers with the operation as it began, once it has ended. */
const sweeping = (verb, requestOf) => async (api, command, options) => {
  const operation = await api.call(`${verb}Trash`, {
    ...(await requestOf(command, api)),
    ...options,
  });
  if (!operation.done) await api.wait(operation);
  return operation;
};

const exactly = (path) => `original_path == "${path}"`;

async function extension(command, api) {
  // A retry must send the same time.
  command.now ??= Date.parse((await api.call("DescribeTrash")).read_time);
  return {
    filter: exactly(command.path),
    expire_time: new Date(command.now + EXTENDED_DAYS * DAY).toISOString(),
  };
}

const targetStore = ({ id }) => `stores/${id ?? "a"}`;

function move(slot, command, model) {
  const target = slotAt(model, childOf(targetStore(command), idOf(command.path)));
  if (typeof target === "string") return target;
  if (target.live) return "ALREADY_EXISTS";
  return () => {
    target.live = slot.live;
    slot.live = null;
  };
}

const setArchived = (verb, archived) => ({
  kinds: [BOOK],
  plan: onLive(({ live }) => {
    if (live.archived === archived) return "WRONG_STATE";
    return () => Object.assign(live, { archived, history: [live.history[0], ...live.history] });
  }),
  send: (api, { path }, options) => api.on(verb, path, options),
});

const saving =
  (verb) =>
  (api, { path, text }, options) =>
    api[verb](path, sample(kindAt(path), text), options);

const removing =
  (verb) =>
  (api, { path, force }, options) =>
    api[verb](path, { ...(force && forced(kindAt(path))), ...options });

/** `weight` favours the commands that build trees and fill the trash. */
export const COMMANDS = {
  create: {
    weight: 7,
    plan: onSlot((slot, command) => (slot.live ? "ALREADY_EXISTS" : create(slot, command))),
    send: saving("create"),
  },
  update: { kinds: having("update"), plan: onLive(change), send: saving("update") },
  apply: {
    kinds: having("apply"),
    plan: onSlot((slot, command) => (slot.live ? change : create)(slot, command)),
    send: saving("apply"),
  },
  delete: {
    weight: 5,
    plan: onLive((slot, { force }, model) =>
      hasChildren(slot.live) && !force ? "HAS_CHILDREN" : () => moveToTrash(model, slot),
    ),
    send: removing("delete"),
  },
  undelete: {
    weight: 4,
    plan: onSlot(undelete),
    send: (api, { path, deletionId, id = "", force }, options) =>
      api.undelete(trashPath(path, deletionId), { id, force, ...options }),
  },
  erase: {
    plan: onSlot(erase),
    send: (api, { path, deletionId }, options) => api.delete(trashPath(path, deletionId), options),
  },
  purge: { plan: onSlot(purge), send: removing("purge") },
  bulkUndelete: {
    plan: bulkUndelete,
    send: (api, { path }, options) =>
      api.bulkUndelete(acrossParents(trashOf(path)), "true", options),
  },
  restoreTrash: {
    weight: 2,
    plan: restoreTrash,
    send: sweeping("Restore", ({ path, force }) => ({
      filter: under(path),
      on_conflict: force ? "SWAP" : "SKIP",
    })),
  },
  extendTrash: { plan: extendTrash, send: sweeping("Extend", extension) },
  eraseTrash: {
    plan: eraseTrash,
    send: sweeping("Erase", ({ path }) => ({ filter: exactly(path), force: true })),
  },
  rollback: {
    kinds: having("revisions"),
    plan: onLive((slot) => change(slot, { text: slot.live.history.at(-1) })),
    send: (api, { path }, options) => api.rollback(`${path}/revisions/1`, options),
  },
  archive: setArchived("Archive", true),
  unarchive: setArchived("Unarchive", false),
  move: {
    kinds: [ITEM],
    plan: onLive(move),
    send: (api, command, options) =>
      api.on("Move", command.path, { target_store: targetStore(command), ...options }),
  },
};

/** Applies a command to the model, and returns its outcome. */
export function perform(model, command) {
  const plan = COMMANDS[command.verb].plan(model, command);
  if (typeof plan === "string") return plan;
  if (!command.preview) plan();
  return "OK";
}
