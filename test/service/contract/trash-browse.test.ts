import { expect } from "vitest";
import { BOOK, having, PUBLISHER } from "../../support/driver/kinds.js";
import { idOf, newId, parentOf, trashPath } from "../../support/driver/paths.js";
import { outcome, settle } from "../../support/driver/refusal.js";
import {
  deleteLeavesUp,
  deleteTree,
  entries,
  growLine,
  originalPaths,
  under,
} from "../../support/driver/trash.js";
import { childOf, growTree } from "../../support/driver/trees.js";
import { useRules } from "./rules.js";

const rule = useRules();

rule(
  "an entry agrees with its sibling, and holds the resource",
  having("delete"),
  async (api, kind) => {
    const resource = await api.add(kind);
    await api.delete(resource.path);
    const { uid, deletion_id, delete_time, expire_time, deleter } = await api.get(
      trashPath(resource.path),
    );
    const [entry, ...others] = await entries(api, under(resource.path));
    expect([entry, others]).toEqual([
      {
        uid,
        deletion_id,
        delete_time,
        deleter,
        blocked_by: "",
        child_count: 0,
        id_in_use: false,
        path: expect.stringMatching(/^trash\/[a-z0-9]+$/),
        resource_type: expect.stringMatching(`/${kind.field.replace("_", "-")}$`),
        original_path: resource.path,
        expire_time: entry.effective_expire_time,
        effective_expire_time: expect.toSatisfy(
          (time) => Date.parse(time) === Date.parse(expire_time),
        ),
        resource: { "@type": expect.stringMatching(`\\.${kind.name}$`), ...resource },
      },
      [],
    ]);
    const successor = await api.create(resource.path);
    expect(await api.call("GetTrashEntry", { path: entry.path })).toMatchObject({
      ...entry,
      id_in_use: true,
      live_resource: successor,
    });
    await api.undelete(trashPath(resource.path), { force: true });
    await api.delete(resource.path);
    expect(await outcome(api.call("GetTrashEntry", { path: entry.path }))).toBe("NOT_FOUND");
  },
);

rule(
  "entries under deleted ancestors show, and go with them",
  having("child"),
  async (api, kind) => {
    const line = await growLine(api, await api.freshPath(kind));
    await deleteLeavesUp(api, line[0]);
    const found = await entries(api, under(line[0]), { max_page_size: 1 });
    expect(found.map(({ original_path }) => original_path)).toEqual(line);
    expect(found.map(({ blocked_by }) => blocked_by)).toEqual([
      "",
      ...found.slice(0, -1).map(({ path }) => path),
    ]);
    expect((await api.call("ListTrash", { filter: under(line[0]), skip: 1 })).results).toEqual(
      found.slice(1),
    );
    await api.purge(line[0]);
    expect(await entries(api, `path in ${JSON.stringify(found.map(({ path }) => path))}`)).toEqual(
      [],
    );
  },
);

rule(
  "the contents are what went with it, a level at a time",
  having("child"),
  async (api, kind) => {
    const top = await api.freshPath(kind);
    await growTree(api, top);
    await api.create(childOf(top, "other"));
    const child = await api.get(childOf(top));
    await deleteTree(api, top);
    const [{ path: parent, child_count }] = await entries(api, `original_path == "${top}"`);
    const contents = (options) => api.call("ListTrashContents", { parent, ...options });
    const first = await contents({ max_page_size: 1 });
    const second = await contents({ page_token: first.next_page_token });
    expect([child_count, first.results, second]).toMatchObject([
      2,
      [{ original_path: child.path, child_count: kind.child.child ? 1 : 0, resource: child }],
      { results: [{ original_path: childOf(top, "other") }], next_page_token: "" },
    ]);
    expect(await contents({ skip: 1 })).toEqual(second);
    const { results } = await contents({ under: child.path });
    expect(results.map(({ original_path }) => original_path)).toEqual(
      kind.child.child ? [childOf(child.path)] : [],
    );
    expect(await outcome(contents({ under: childOf(top, "binned") }))).toBe("NOT_FOUND");
    expect(await outcome(contents({ under: `${top}x` }))).toBe("INVALID");
    expect(await outcome(contents({ under: child.path, page_token: first.next_page_token }))).toBe(
      "INVALID",
    );
  },
);

rule("a path picks its own tree, and no look-alike", [PUBLISHER], async (api) => {
  const stem = `publishers/${newId()}`;
  const lines = await Promise.all([stem, `${stem}-2`].map((path) => growLine(api, path)));
  for (const [top] of lines) await deleteLeavesUp(api, top);
  const all = lines.flat();
  const [, book, edition] = all;
  for (const [filter, wanted] of [
    [under(stem), lines[0]],
    [`original_path.startsWith("${stem}")`, all],
    [`original_path.startsWith("${stem}/bo")`, [book, edition]],
    [`original_path.startsWith("${stem}/books/ch")`, [book, edition]],
    [`original_path.startsWith("${stem}/items")`, []],
    [`original_path in ["${edition}", "${parentOf(book)}/", "nonsense"]`, [edition]],
    [`original_path.contains("${idOf(stem)}") && !${under(stem)}`, lines[1]],
    [`${under(stem)} && resource_type.endsWith("/book") && deleter == ""`, [book]],
    [`${under(stem)} && expire_time < timestamp("2000-01-01T00:00:00Z")`, []],
  ]) {
    expect((await originalPaths(api, filter)).sort(), filter).toEqual(wanted.toSorted());
    expect((await api.call("SummarizeTrash", { filter })).total_count, filter).toBe(wanted.length);
  }
});

rule("a summary counts by type, by deleter and by time", [PUBLISHER], async (api, kind) => {
  const top = await api.freshPath(kind);
  await growTree(api, top);
  await deleteLeavesUp(api, top);
  const found = await entries(api, under(top));
  const summary = await api.call("SummarizeTrash", { filter: under(top) });
  expect(summary).toMatchObject({
    total_count: 6,
    by_type: [
      { count: 1 },
      { resource_type: "bookstore.example.com/book", count: 2 },
      { count: 3 },
    ],
    by_deleter: [{ deleter: "", count: 6 }],
    interval: "1s",
    newest_delete_time: found[0].delete_time,
    oldest_delete_time: found.at(-1).delete_time,
  });
  const second = (time) => Math.floor(Date.parse(time) / 1000);
  expect(
    summary.by_time.flatMap(({ start_time, count }) => Array(count).fill(second(start_time))),
  ).toEqual(found.map(({ delete_time }) => second(delete_time)).reverse());
});

rule("a filter that the trash cannot take is refused, with its place", [BOOK], async (api) => {
  for (const [filter, position] of [
    ['true && uid == "x"', 9],
    ['path.startsWith("trash/")', 1],
    ["delete_time < expire_time", 1],
    ['title == "Emma"', 1],
  ]) {
    expect(await settle(api.call("ListTrash", { filter })), filter).toMatchObject({
      outcome: "INVALID",
      position,
    });
  }
});
