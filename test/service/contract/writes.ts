/** Every write, ready to send. `etag` is its target's, and `path` is the ID that it changes. */

import {
  ALL,
  BOOK,
  DELETABLE,
  having,
  ITEM,
  kindAt,
  STORE,
  sample,
} from "../../support/driver/kinds.js";
import { trashOf, trashPath } from "../../support/driver/paths.js";
import { settle } from "../../support/driver/refusal.js";

async function onAbsent(api, kind, send) {
  const path = await api.freshPath(kind);
  return { path, send: (driver, options) => send(driver, path, options) };
}

async function onLive(api, kind, send) {
  const write = await onAbsent(api, kind, send);
  return { ...write, etag: (await api.create(write.path)).etag };
}

async function onDeleted(api, kind, send) {
  const write = await onLive(api, kind, send);
  await api.delete(write.path);
  return { ...write, etag: (await api.get(trashPath(write.path))).etag };
}

async function onArchived(api, kind, send) {
  const write = await onLive(api, kind, send);
  await api.on("Archive", write.path);
  return { ...write, etag: (await api.get(write.path)).etag };
}

/** A collection has no etag. */
const onTrash = async (...given) => ({ ...(await onDeleted(...given)), etag: undefined });

async function move(api, kind) {
  const { path: target_store } = await api.add(STORE);
  return onLive(api, kind, (to, path, options) =>
    to.on("Move", path, { target_store, ...options }),
  );
}

const saving = (verb) => (api, path, options) =>
  api[verb](path, sample(kindAt(path), "second"), options);
const calling = (verb) => (api, path, options) => api.on(verb, path, options);
const undelete = (api, path, options) => api.undelete(trashPath(path), options);
const erase = (api, path, options) => api.delete(trashPath(path), options);
const rollback = (api, path, options) => api.rollback(`${path}/revisions/latest`, options);
const bulkUndelete = (api, path, options) =>
  api.bulkUndelete(trashOf(path), `original_path == "${path}"`, options);

export const WRITES = [
  ["Create", ALL, onAbsent, saving("create")],
  ["Update", having("update"), onLive, saving("update")],
  ["a creating Apply", having("apply"), onAbsent, saving("apply")],
  ["an updating Apply", having("apply"), onLive, saving("apply")],
  ["Delete", DELETABLE, onLive, calling("Delete")],
  ["Purge", DELETABLE, onLive, calling("Purge")],
  ["Undelete", DELETABLE, onDeleted, undelete],
  ["Delete on a deletion", DELETABLE, onDeleted, erase],
  ["BulkUndelete", DELETABLE, onTrash, bulkUndelete],
  ["Rollback", having("revisions"), onLive, rollback],
  ["Archive", [BOOK], onLive, calling("Archive")],
  ["Unarchive", [BOOK], onArchived, calling("Unarchive")],
  ["Move", [ITEM], move],
].map(([name, kinds, arrange, send]) => ({
  name,
  kinds,
  prepare: (api, kind) => arrange(api, kind, send),
}));

/** Enough of an ID to show whether one of these writes has happened to it. */
export async function stateOf(api, path) {
  const { answer, deleted_path } = await settle(api.get(path));
  return { answer, deleted_path };
}
