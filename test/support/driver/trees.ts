/** Whole trees of resources: growing one, reading one, and finding what is left of one. */

import { expect } from "vitest";
import { eventually } from "../time.js";
import { forced, kindAt, sample } from "./kinds.js";

export const childOf = (path, id = "child") => `${path}/${kindAt(path).child.collection}/${id}`;

/** At every level below `path`: a live child and a deleted one. Every row has `text` in it. */
export async function growTree(api, path, text = "first") {
  const kind = kindAt(path);
  const root = await api.create(path, sample(kind, text));
  if (!kind.child) return root;
  await Promise.all(["child", "binned"].map((id) => growTree(api, childOf(path, id), text)));
  await api.delete(childOf(path, "binned"), forced(kind.child));
  return root;
}

/** All that a client can see of a resource and below it. */
export async function readTree(api, path) {
  const { has, child } = kindAt(path);
  const [resource, revisions, children, deleted] = await Promise.all([
    api.get(path),
    has.includes("revisions") ? api.listAll(`${path}/revisions`) : [],
    child ? api.listAll(`${path}/${child.collection}`) : [],
    child ? api.listAll(`${path}/deleted-${child.collection}`) : [],
  ]);
  const below = await Promise.all(children.map((one) => readTree(api, one.path)));
  return { resource, revisions, deleted, children: below };
}

/** A tree as it should read at another path. */
export const relocated = (tree, from, to) => JSON.parse(JSON.stringify(tree).replaceAll(from, to));

const scans = new WeakMap();

/** Every row as JSON. Tests that ask while a scan is under way share the one that follows it. */
function scan(db) {
  if (!scans.has(db)) scans.set(db, {});
  const state = scans.get(db);
  async function readAll() {
    state.next = undefined;
    // The history keeps the path of what is erased, and nothing else of it may stay.
    const butPaths = { resource_path: 0, "from.path": 0, about: 0 };
    const read = (one) =>
      one
        .find({}, { projection: one.collectionName === "engine.changes" ? butPaths : {} })
        .toArray();
    const tables = await Promise.all((await db.collections()).map(read));
    return tables.flat().map((row) => JSON.stringify(row));
  }
  if (!state.next) {
    state.next = Promise.allSettled([state.latest]).then(readAll);
    state.latest = state.next;
  }
  return state.next;
}

/** The rows of every MongoDB collection that have `text` anywhere, whatever their format. */
export const rowsWith = async (db, text) => (await scan(db)).filter((row) => row.includes(text));

export const expectErased = (db, text) =>
  eventually(async () => expect(await rowsWith(db, text)).toEqual([]));
