/** Archive, Unarchive and Move, and the operations that they answer with. */

import { expect } from "vitest";
import { BOOK, ITEM, STORE } from "../../support/driver/kinds.js";
import { collectionOf, idOf, parentOf, trashPath, withId } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { childOf, readTree, relocated } from "../../support/driver/trees.js";
import { useRules } from "./rules.js";

const rule = useRules();

async function addArchived(api) {
  const { path } = await api.add(BOOK, { alone: true });
  await api.on("Archive", path);
  return api.get(path);
}

const move = (api, path, target_store) => api.on("Move", path, { target_store });

rule("only Archive and Unarchive set the state", [BOOK], async (api, kind) => {
  const { path, state } = await api.create(await api.freshPath(kind), { state: "ARCHIVED" });
  expect(state).toBe("ACTIVE");
  expect((await api.update(path, { state: "ARCHIVED" })).state).toBe("ACTIVE");
  await api.on("Archive", path);
  await api.on("Unarchive", path);
  const states = (await api.listAll(`${path}/revisions`)).map(({ resource }) => resource.state);
  expect(states).toEqual(["ACTIVE", "ARCHIVED", "ACTIVE"]);
});

rule("an archived book is still read, listed and filtered", [BOOK], async (api) => {
  const book = await addArchived(api);
  const active = await api.create(withId(book.path, "active"));
  const books = collectionOf(book.path);
  expect(await api.listAll(books)).toEqual([active, book]);
  expect(await api.listAll(books, { filter: 'state == "ARCHIVED"' })).toEqual([book]);
});

rule("an archived book cannot change until it is unarchived", [BOOK], async (api) => {
  const { path } = await addArchived(api);
  const [, first] = await api.listAll(`${path}/revisions`);
  const changes = [
    () => api.update(path, { title: "updated" }),
    () => api.apply(path, { title: "applied" }),
    () => api.rollback(first.path),
    () => api.on("Archive", path),
  ];
  for (const change of changes) expect(await outcome(change())).toBe("WRONG_STATE");
  await api.on("Unarchive", path);
  expect(await outcome(api.on("Unarchive", path))).toBe("WRONG_STATE");
  for (const change of changes) expect(await outcome(change())).toBe("OK");
});

rule("an archived book can be deleted, and comes back archived", [BOOK], async (api) => {
  const book = await addArchived(api);
  await api.delete(book.path);
  expect(await outcome(api.on("Unarchive", book.path))).toBe("DELETED");
  expect(await api.undelete(trashPath(book.path))).toEqual({ ...book, state: "ARCHIVED" });
});

rule("Move takes the item with its ID, uid and revisions", [ITEM], async (api, kind) => {
  const { path } = await api.add(kind, { alone: true });
  const store = await api.add(STORE);
  await api.update(path, kind.second);
  const tree = await readTree(api, path);
  const target = childOf(store.path, idOf(path));
  await move(api, path, store.path);
  expect(await readTree(api, target)).toEqual(relocated(tree, path, target));
  expect(await outcome(api.get(path))).toBe("NOT_FOUND");
  expect(await outcome(api.delete(parentOf(path)))).toBe("OK");
  expect(await outcome(api.delete(store.path))).toBe("HAS_CHILDREN");
});

rule("Move needs a live store in which the ID is free", [ITEM], async (api, kind) => {
  const item = await api.add(kind);
  const { path: store } = await api.add(STORE);
  const moveTo = (target) => outcome(move(api, item.path, target));
  const rival = await api.create(childOf(store, idOf(item.path)));
  expect(await moveTo(store)).toBe("ALREADY_EXISTS");
  expect(await moveTo("stores/never")).toBe("NOT_FOUND");
  for (const wrong of ["", "stores/-", "publishers/acme"])
    expect(await moveTo(wrong)).toBe("INVALID");
  await api.delete(rival.path);
  await api.delete(store);
  expect(await moveTo(store)).toBe("DELETED");
  expect(await api.get(item.path)).toEqual(item);
  await api.undelete(trashPath(store));
  expect(await moveTo(store)).toBe("OK");
});

rule("short work answers with a finished operation of its declared type", [BOOK], async (api) => {
  const [book, item, store] = await Promise.all([BOOK, ITEM, STORE].map((kind) => api.add(kind)));
  const finished = (type) => ({ done: true, response: { "@type": `type.googleapis.com/${type}` } });
  expect(await api.on("Archive", book.path)).toMatchObject(
    finished("example.bookstore.v1.ArchiveBookResponse"),
  );
  expect(await move(api, item.path, store.path)).toMatchObject(finished("google.protobuf.Empty"));
});
