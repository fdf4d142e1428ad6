/** Each `undo` here is previewed first, and must come to what the preview said. */

import { expect } from "vitest";
import { changedUnder, changes, newAuthor, undo, undoable } from "../../support/driver/history.js";
import {
  BOOK,
  DELETABLE,
  forced,
  having,
  ISBN,
  ITEM,
  kindAt,
  PUBLISHER,
  STORE,
  sample,
  TASK,
} from "../../support/driver/kinds.js";
import { collectionOf, idOf, parentOf, trashPath } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { deleteTree } from "../../support/driver/trash.js";
import { childOf, growTree, readTree } from "../../support/driver/trees.js";
import { useRules } from "./rules.js";

const rule = useRules();
const OVERWRITE = { on_conflict: "OVERWRITE" };
const textAt = async (api, path) => (await api.get(path))[kindAt(path).text];

rule("an update goes back, and so does its undo", having("update"), async (api, kind) => {
  const first = await api.add(kind);
  const { options, filter } = newAuthor();
  await api.update(first.path, sample(kind, "second"), options);
  await api.update(first.path, sample(kind, "third"), options);
  const undone = await undo(api, filter);
  expect(undone.counts).toEqual([2, 0, 0]);
  const back = await api.get(first.path);
  expect(undoable(back)).toEqual(undoable(first));

  expect((await undo(api, filter)).counts).toEqual([2, 0, 0]);
  expect(await api.get(first.path)).toEqual(back);
  await undo(api, undone.again);
  expect(await textAt(api, first.path)).toBe("third");
});

rule(
  "a later change keeps its field, and the others go back",
  having("update", "second"),
  async (api, kind) => {
    const first = await api.add(kind);
    const { options, filter } = newAuthor();
    await api.update(first.path, { ...sample(kind, "wrong"), ...kind.second }, options);
    await api.update(first.path, sample(kind, "honest"));
    expect(await undo(api, filter)).toMatchObject({
      counts: [0, 1, 0],
      conflicts: [{ resource_path: first.path, reason: "CHANGED_SINCE", field_names: [kind.text] }],
    });
    const kept = { ...undoable(first), ...sample(kind, "honest") };
    expect(undoable(await api.get(first.path))).toEqual(kept);
    expect((await undo(api, filter, OVERWRITE)).counts).toEqual([1, 0, 0]);
    expect(undoable(await api.get(first.path))).toEqual(undoable(first));
  },
);

rule("a map's entries and a message's fields count separately", [TASK], async (api, kind) => {
  const path = await api.freshPath(kind);
  await api.create(path, { title: "t", labels: { a: "1", b: "1" }, watchers: ["x"] });
  const { options, filter } = newAuthor();
  const wrong = {
    title: "t",
    labels: { b: "2", c: "2" },
    watchers: ["z"],
    assignee: { display_name: "wrong" },
  };
  await api.apply(path, wrong, options);
  await api.apply(path, { ...wrong, labels: { b: "3", c: "2", d: "3" }, watchers: ["y"] });
  const { conflicts } = await undo(api, filter);
  expect(conflicts[0].field_names.sort()).toEqual(["labels.b", "watchers"]);
  const { labels, watchers, assignee } = await api.get(path);
  expect([labels, watchers, assignee]).toEqual([{ a: "1", b: "3", d: "3" }, ["y"], undefined]);
});

rule(
  "a create goes to the trash, and a deletion comes out with its tree",
  DELETABLE,
  async (api, kind) => {
    const [made, lost] = [await api.freshPath(kind), await api.freshPath(kind)];
    await growTree(api, lost);
    const tree = await readTree(api, lost);
    const { options, filter } = newAuthor();
    await api.create(made, undefined, options);
    await api.delete(lost, { ...forced(kind), ...options });
    expect((await undo(api, filter)).counts).toEqual([2, 0, 0]);
    expect(await outcome(api.get(made))).toBe("DELETED");
    expect(await readTree(api, lost)).toEqual(tree);
  },
);

rule("what another has put under a new resource keeps it", having("child"), async (api, kind) => {
  const path = await api.freshPath(kind);
  const { options, filter } = newAuthor();
  await api.create(path, undefined, options);
  await api.create(childOf(path));
  expect((await undo(api, filter)).reasons).toEqual(["CHANGED_SINCE"]);
  expect(await outcome(api.get(childOf(path)))).toBe("OK");
  expect((await undo(api, filter, OVERWRITE)).counts).toEqual([1, 0, 0]);
  expect(await outcome(api.get(childOf(path)))).toBe("DELETED");
});

rule(
  "a resource that has taken the place stays, or goes to the trash",
  DELETABLE,
  async (api, kind) => {
    const { path } = await api.add(kind);
    const { options, filter } = newAuthor();
    await api.delete(path, options);
    await api.create(path, sample(kind, "newcomer"));
    expect((await undo(api, filter)).reasons).toEqual(["PLACE_TAKEN"]);
    await undo(api, filter, OVERWRITE);
    expect(await textAt(api, path)).toBe("first");
    expect(await textAt(api, trashPath(path))).toBe("newcomer");
  },
);

rule(
  "a resource that another has deleted stays in the trash",
  having("update"),
  async (api, kind) => {
    const { path } = await api.add(kind);
    const { options, filter } = newAuthor();
    await api.update(path, sample(kind, "wrong"), options);
    await api.delete(path);
    expect((await undo(api, filter)).reasons).toEqual(["DELETED_SINCE"]);
    await undo(api, filter, OVERWRITE);
    expect(await textAt(api, path)).toBe("first");
  },
);

rule(
  "an erasure is lost, with every change of what it erased",
  having("update"),
  async (api, kind) => {
    const path = await api.freshPath(kind);
    await api.create(path);
    await api.update(path, sample(kind, "second"));
    await api.purge(path);
    await api.create(path, sample(kind, "namesake"), newAuthor().options);
    const [, { uid }] = await changes(api, changedUnder(path));
    const { counts, reasons } = await undo(api, `uid == "${uid}"`, OVERWRITE);
    expect([counts, reasons]).toEqual([
      [0, 0, 3],
      ["ERASURE", "ERASED", "ERASED"],
    ]);
    expect(await textAt(api, path)).toBe("namesake");
  },
);

rule(
  "a move goes back, and an update finds a resource that has moved",
  [ITEM],
  async (api, kind) => {
    const item = await api.add(kind);
    const { path: target_store } = await api.add(STORE);
    const there = childOf(target_store, idOf(item.path));
    const [writer, mover] = [newAuthor(), newAuthor()];
    await api.update(item.path, sample(kind, "wrong"), writer.options);
    await api.on("Move", item.path, { target_store, ...mover.options });
    await undo(api, writer.filter);
    expect(await textAt(api, there)).toBe("first");
    expect((await undo(api, `previous_path == "${item.path}"`)).counts).toEqual([1, 0, 0]);
    expect(undoable(await api.get(item.path))).toEqual(undoable(item));
  },
);

rule("an Archive is undone, and another's Archive refuses an undo", [BOOK], async (api, kind) => {
  const book = await api.add(kind);
  const [writer, archiver] = [newAuthor(), newAuthor()];
  await api.update(book.path, { price: 9 }, writer.options);
  await api.on("Archive", book.path, archiver.options);
  const refused = await undo(api, writer.filter, { ...OVERWRITE, isRefusedByRule: true });
  expect(refused.reasons).toEqual(["BOOK_ARCHIVED"]);
  expect((await undo(api, `${writer.filter} || ${archiver.filter}`)).counts).toEqual([2, 0, 0]);
  expect(undoable(await api.get(book.path))).toEqual(undoable(book));
});

rule("a create of what has no trash is a conflict", [ISBN], async (api, kind) => {
  const { options, filter } = newAuthor();
  const { path } = await api.create(await api.freshPath(kind), {}, options);
  expect((await undo(api, filter)).reasons).toEqual(["NO_TRASH"]);
  expect(await outcome(api.get(path))).toBe("OK");
});

rule("a change after the count is left alone", [BOOK], async (api, kind) => {
  const [early, late] = await api.addMany(await api.freshPath(kind), 2);
  const { options, filter } = newAuthor();
  await api.update(early.path, { title: "wrong" }, options);
  const { as_of } = await api.call("SummarizeChanges", { filter });
  await api.update(late.path, { title: "meant" }, options);
  expect((await undo(api, filter, { as_of })).counts).toEqual([1, 0, 0]);
  expect([await textAt(api, early.path), await textAt(api, late.path)]).toEqual(["first", "meant"]);
});

rule(
  "a large undo goes on in chunks, parents after children",
  [BOOK],
  async (api, kind) => {
    const path = await api.freshPath(kind, { alone: true });
    const books = await api.addMany(path, 400);
    const { options, filter } = newAuthor();
    await Promise.all(books.map((book) => api.update(book.path, { price: 1 }, options)));
    await Promise.all(books.map((book) => api.delete(book.path, options)));
    await api.delete(parentOf(path), options);
    expect((await undo(api, filter)).counts).toEqual([801, 0, 0]);
    expect((await api.listAll(collectionOf(path), { max_page_size: 1000 })).map(undoable)).toEqual(
      books.map(undoable),
    );
  },
  ["gRPC"],
);

rule("a new resource stays while it holds one that cannot go back", [ITEM], async (api, kind) => {
  for (const arrive of ["create", "undelete"]) {
    const item = await api.add(kind);
    const { options, filter } = newAuthor();
    const path = await api.freshPath(STORE);
    await api.create(path, undefined, arrive === "create" ? options : {});
    if (arrive === "undelete")
      await api.delete(path).then(() => api.undelete(trashPath(path), options));
    await api.on("Move", item.path, { target_store: path, ...options });
    await api.create(item.path);
    expect((await undo(api, filter)).reasons).toEqual(["PLACE_TAKEN", "CHANGED_SINCE"]);
    expect((await api.get(childOf(path, idOf(item.path)))).uid).toBe(item.uid);
  }
});

rule(
  "a create does not return with a parent that the undo brings back",
  [PUBLISHER],
  async (api, kind) => {
    const { path } = await api.add(kind);
    const { options, filter } = newAuthor();
    await api.update(path, sample(kind, "wrong"), options);
    await api.create(childOf(path), undefined, options);
    await deleteTree(api, path);
    expect((await undo(api, filter, OVERWRITE)).counts).toEqual([2, 0, 0]);
    expect([await textAt(api, path), await outcome(api.get(childOf(path)))]).toEqual([
      "first",
      "DELETED",
    ]);
  },
);

rule("another's undelete under a new ID is in the way of a move", [ITEM], async (api, kind) => {
  const item = await api.add(kind);
  const { path: target_store } = await api.add(STORE);
  const there = childOf(target_store, idOf(item.path));
  const { options, filter } = newAuthor();
  await api.on("Move", item.path, { target_store, ...options });
  await api.delete(there);
  await api.undelete(trashPath(there), { id: "renamed" });
  expect((await undo(api, filter)).reasons).toEqual(["MOVED_SINCE"]);
});
