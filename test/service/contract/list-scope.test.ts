/** Lists that change while they are read, that span parents, or that outgrow a page. */

import { expect } from "vitest";
import { EDITION, having, ISBN, PUBLISHER, sample } from "../../support/driver/kinds.js";
import {
  acrossParents,
  collectionOf,
  idOf,
  newId,
  parentOf,
  pathsOf,
  trashOf,
  trashPath,
  withId,
} from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { childOf, growTree } from "../../support/driver/trees.js";
import { useRules } from "./rules.js";

const rule = useRules();

for (const role of ["live", "deleted"]) {
  rule(
    `no ${role} row is repeated or missed as others come and go`,
    having("delete"),
    async (api, kind) => {
      const stem = await api.freshPath(kind, { alone: true });
      const isLive = role === "live";
      async function add(path) {
        await api.create(path, sample(kind, stem));
        if (!isLive) await api.delete(path);
        return isLive ? path : trashPath(path);
      }
      const steady = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => add(`${stem}-${n}`)));
      const options = { max_page_size: 2, filter: `${kind.text} == "${stem}"` };
      const seen = [];
      for await (const page of api.pages(collectionOf(steady[0]), options)) {
        seen.push(...pathsOf(page.results));
        // The row that the token points at goes, and then more rows come in before it than went.
        await api.delete(seen.at(-1));
        await Promise.all(["a", "b"].map((id) => add(`${stem}-0${id}${seen.length}`)));
      }
      expect(seen.toSorted()).toEqual(steady);
    },
  );
}

rule("a token serves no other parent or collection", having("parent"), async (api, kind) => {
  const stem = await api.freshPath(kind, { alone: true });
  const elsewhere = await api.freshPath(kind);
  await api.addMany(stem, 2);
  const page_token = (await api.list(collectionOf(stem), { max_page_size: 1 })).next_page_token;
  for (const collection of [collectionOf(elsewhere), trashOf(stem)]) {
    expect(await outcome(api.list(collection, { page_token }))).toBe("INVALID");
  }
});

rule("- lists across parents, but none that is deleted", having("parent"), async (api, kind) => {
  const text = newId();
  const roots = [];
  for (const _ of ["kept", "deleted"]) {
    const top = kind.parent.parent ?? kind.parent;
    roots.push((await growTree(api, await api.freshPath(top), text)).path);
  }
  const within = (root) => childOf(kind.parent.parent ? childOf(root) : root);
  async function expectOnly(shown) {
    const paths = shown.map(within).sort();
    async function list(collection, field = kind.text) {
      const options = { filter: `${field} == "${text}"`, max_page_size: 1 };
      return pathsOf(await api.listAll(acrossParents(collection), options)).sort();
    }
    expect(await list(collectionOf(paths[0]))).toEqual(paths);
    const binned = paths.map((path) => trashPath(withId(path, "binned")));
    expect(await list(trashOf(paths[0]))).toEqual(binned);
    if (!kind.has.includes("revisions")) return;
    const revisions = await list(`${paths[0]}/revisions`, `resource.${kind.text}`);
    expect(revisions.map(parentOf)).toEqual(paths);
  }
  await api.delete(roots[1], { force: true });
  await expectOnly([roots[0]]);
  await api.undelete(trashPath(roots[1]));
  await expectOnly(roots);
});

rule("- may stand for some of the ancestors", [EDITION], async (api) => {
  const one = await api.freshPath(PUBLISHER);
  const other = await api.freshPath(PUBLISHER);
  const book = childOf(one, newId());
  const otherBook = childOf(other, newId());
  for (const path of [one, other, book, otherBook]) await api.create(path);
  const [edition] = await Promise.all([book, otherBook].map((path) => api.create(childOf(path))));
  expect(await api.listAll(`${one}/books/-/editions`)).toEqual([edition]);
  expect(await api.listAll(`publishers/-/books/${idOf(book)}/editions`)).toEqual([edition]);
  expect(await outcome(api.list(`${one}x/books/-/editions`))).toBe("NOT_FOUND");
});

let manyIsbns: Promise<unknown> | undefined;

rule("the page size is capped at 1000", [ISBN], async (api) => {
  manyIsbns ??= api.addMany("isbns/many", 1001);
  await manyIsbns;
  const page = await api.list("isbns", { max_page_size: 2 ** 31 - 1 });
  expect(page.results).toHaveLength(1000);
  expect(page.next_page_token).not.toBe("");
});

rule("a page ends before it would pass 4 MiB", [EDITION], async (api, kind) => {
  const stem = await api.freshPath(kind, { alone: true });
  // Three bytes to a character, so that counting characters would not do.
  const paths = pathsOf(await api.addMany(stem, 5, sample(kind, "€".repeat(300_000))));
  async function pageSizes(collection) {
    const sizes = [];
    for await (const { results } of api.pages(collection)) sizes.push(results.length);
    return sizes;
  }
  expect(await pageSizes(collectionOf(stem))).toEqual([4, 1]);
  for (const path of paths) await api.delete(path);
  expect(await pageSizes(trashOf(stem))).toEqual([4, 1]);
});
