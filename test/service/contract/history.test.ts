/** Every write is in the history, once, and no refused or rehearsed one is. */

import { expect } from "vitest";
import { changedUnder, changes, newAuthor } from "../../support/driver/history.js";
import {
  BOOK,
  having,
  kindAt,
  PROJECT,
  PUBLISHER,
  STORE,
  sample,
} from "../../support/driver/kinds.js";
import { newId, parentOf, trashPath } from "../../support/driver/paths.js";
import { outcome, settle } from "../../support/driver/refusal.js";
import { deleteTree, growLine } from "../../support/driver/trash.js";
import { childOf, expectErased, growTree } from "../../support/driver/trees.js";
import { useRules } from "./rules.js";
import { WRITES } from "./writes.js";

const rule = useRules();
const kindsOf = async (api, filter) => (await changes(api, filter)).map(({ kind }) => kind);

const RECORDED = {
  Create: "CREATE",
  "a creating Apply": "CREATE",
  Delete: "DELETE",
  Purge: "ERASE",
  Undelete: "UNDELETE",
  BulkUndelete: "UNDELETE",
  "Delete on a deletion": "ERASE",
  Move: "MOVE",
};

for (const { name, kinds, prepare } of WRITES) {
  rule(
    `${name} is recorded, but not as a dry run or a replay`,
    kinds.slice(-1),
    async (api, kind) => {
      const { path, send } = await prepare(api, kind);
      const { options, filter } = newAuthor();
      await send(api, { ...options, validate_only: true });
      expect(await changes(api, filter)).toEqual([]);

      const once = { ...options, idempotency_key: { key: newId() } };
      await send(api, once);
      await send(api, once);
      const [change, ...others] = await changes(api, filter);
      expect([change.kind, others]).toEqual([RECORDED[name] ?? "UPDATE", []]);
      expect(change.previous_path || change.resource_path).toBe(path);
      expect(await api.call("GetChange", { path: change.path })).toEqual(change);
    },
  );
}

rule(
  "an update has each field's old and new value",
  having("update", "second"),
  async (api, kind) => {
    const { path, uid } = await api.add(kind);
    const updated = await api.update(path, sample(kind, "second"));
    await api.update(path, sample(kind, "second"));
    await api.update(path, kind.second);
    const [other, change, ...rest] = await changes(api, `uid == "${uid}"`);
    expect(change).toMatchObject({
      resource_type: expect.stringContaining(kind.field),
      resource_path: path,
      change_time: updated.update_time,
      fields: [{ name: kind.text, before: "first", after: "second" }],
    });
    expect(rest).toMatchObject([{ kind: "CREATE", fields: [] }]);
    const [name] = Object.keys(kind.second);
    expect(await changes(api, `uid == "${uid}" && "${name}" in field_names`)).toEqual([other]);
  },
);

rule("what goes and returns with an ancestor has no change", having("child"), async (api, kind) => {
  const path = await api.freshPath(kind);
  await growLine(api, path);
  const { options, filter } = newAuthor();
  expect(await outcome(api.delete(path, options))).toBe("HAS_CHILDREN");
  await api.delete(path, { force: true, ...options });
  await api.undelete(trashPath(path), options);
  expect(await kindsOf(api, filter)).toEqual(["UNDELETE", "DELETE"]);
});

rule(
  "a purge erases the values of a tree, and no more",
  [PUBLISHER, STORE, PROJECT],
  async (api, kind) => {
    const path = await api.freshPath(kind);
    const secret = newId();
    await growTree(api, path, secret);
    await api.undelete(trashPath(childOf(path, "binned")));
    for (const one of [path, childOf(path), childOf(path, "binned")]) {
      await api.update(one, sample(kindAt(one), `${secret} again`));
    }
    await deleteTree(api, childOf(path, "binned"));
    await api.purge(path, { force: true });

    const story = await changes(api, changedUnder(path));
    expect(story[0]).toMatchObject({ kind: "ERASE", resource_path: path });
    expect(story.filter(({ kind }) => kind === "UPDATE")).toMatchObject(
      Array(3).fill({ fields: [] }),
    );
    await expectErased(api.server.db, secret);
    expect(await changes(api, changedUnder(path))).toEqual(story);
  },
);

rule("pages and the summary agree", [BOOK], async (api, kind) => {
  const path = await api.freshPath(kind, { alone: true });
  const books = await api.addMany(path, 7);
  for (const { path } of books.slice(3)) await api.update(path, { price: 1 });
  await api.delete(books[0].path);
  const filter = `resource_path.startsWith("${path}")`;
  const all = await changes(api, filter);
  expect(await changes(api, filter, { max_page_size: 5 })).toEqual(all);
  const summary = await api.call("SummarizeChanges", { filter });
  expect(summary).toMatchObject({
    total_count: 12,
    by_kind: [
      { kind: "CREATE", count: 7 },
      { kind: "UPDATE", count: 4 },
      { kind: "DELETE", count: 1 },
    ],
    by_type: [{ count: 12 }],
    by_actor: [{ actor: "", count: 12 }],
    by_field: [{ field: "price", count: 4 }],
    oldest_change_time: all.at(-1).change_time,
    newest_change_time: all[0].change_time,
  });
  expect(summary.by_time.reduce((sum, { count }) => sum + count, 0)).toBe(12);
});

rule("a wrong filter or path is refused by name", [PUBLISHER], async (api) => {
  for (const filter of ['title == "x"', "size(fields) > 0", 'kind == "RENAME"', "actor == uid"]) {
    expect(await settle(changes(api, filter)), filter).toMatchObject({
      type: expect.stringMatching(/INVALID_FILTER$/),
    });
  }
  expect(await outcome(api.call("GetChange", { path: "history/absent" }))).toBe("NOT_FOUND");
  expect((await settle(api.call("UndoChanges", {}))).detail).toMatch(/filter.*required/);
});

rule("the search finds what is inside a deletion", having("child"), async (api, kind) => {
  const path = await api.freshPath(kind);
  const word = newId();
  await api.create(path);
  await api.create(childOf(path, `id-${word}`), sample(kind.child));
  await api.create(childOf(path, "live"), sample(kind.child));
  const search = async (query) => (await api.call("SearchTrash", { query })).results;
  expect(await search(word)).toEqual([]);
  await deleteTree(api, path);
  expect(await search(word.toUpperCase())).toMatchObject([
    { content: { original_path: childOf(path, `id-${word}`) }, entry: { original_path: path } },
  ]);
  expect(await search(`${word} .*`)).toEqual([]);
});

rule(
  "the search takes words in any order and case, a page at a time",
  [BOOK],
  async (api, kind) => {
    const word = newId();
    const books = await api.addMany(await api.freshPath(kind, { alone: true }), 3, {
      title: `Éclair (${word}) Ωmega`,
    });
    await api.delete(books[0].path);
    await deleteTree(api, parentOf(books[0].path));
    const found = [];
    let page_token = "";
    do {
      const request = { query: `ωMEGA (${word} e\u0301clair`, max_page_size: 2, page_token };
      const page = await api.call("SearchTrash", request);
      found.push(
        ...page.results.map(({ content, entry }) => [content.original_path, entry.original_path]),
      );
      page_token = page.next_page_token;
    } while (page_token);
    expect(found.sort()).toEqual(books.map(({ path }, at) => [path, at ? parentOf(path) : path]));
  },
);
