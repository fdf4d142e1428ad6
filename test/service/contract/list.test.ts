/** The rules of paging, on collections that are filled once and then only read. */

import { expect } from "vitest";
import { ALL, having, sample } from "../../support/driver/kinds.js";
import { collectionOf, pathsOf, trashOf, trashPath } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { childOf } from "../../support/driver/trees.js";
import { useRules } from "./rules.js";

const rule = useRules();

const COUNT = 52;
const filled = new Map();

/** Each gives a collection, and the paths that it should list, in their default order. */
const FILLERS = {
  async live(api, kind) {
    // Only the first of a kind has children, so that no other row joins a top-level list.
    const parent = kind.parent && (await fill(api, kind.parent, "live")).paths[0];
    const stem = parent ? childOf(parent, "row") : `${kind.collection}/row`;
    return { collection: collectionOf(stem), paths: pathsOf(await api.addMany(stem, COUNT)) };
  },
  async deleted(api, kind) {
    const { collection } = await fill(api, kind, "live");
    const paths = pathsOf(await api.addMany(`${collection}/gone`, COUNT));
    // Deleted in an order that is neither that of the IDs nor its reverse.
    const shuffled = paths.map((_, index) => paths[(index * 7) % COUNT]);
    for (const path of shuffled) await api.delete(path);
    return { collection: trashOf(paths[0]), paths: shuffled.map((p) => trashPath(p)).reverse() };
  },
  async revisions(api, kind) {
    const [path] = (await fill(api, kind, "live")).paths;
    const paths = [];
    for (let n = 0; n < COUNT; n++) {
      if (n > 0) await api.update(path, sample(kind, `change ${n}`));
      paths.unshift((await api.get(`${path}/revisions/latest`)).path);
    }
    return { collection: `${path}/revisions`, paths };
  },
};

function fill(api, kind, role) {
  const key = `${kind.name} ${role}`;
  if (!filled.has(key)) filled.set(key, FILLERS[role](api, kind));
  return filled.get(key);
}

const ROLES = { live: ALL, deleted: having("delete"), revisions: having("revisions") };

function listRule(name, check) {
  for (const [role, kinds] of Object.entries(ROLES)) {
    rule(`${name} (${role})`, kinds, async (api, kind, otherInstance) => {
      // Filling the trash passes rows through the live list.
      if (kind.has.includes("delete")) await fill(api, kind, "deleted");
      const { collection, paths } = await fill(api, kind, role);
      const list = (options, driver = api) => driver.list(collection, options);
      const tokenAfter = async (size) => (await list({ max_page_size: size })).next_page_token;
      await check({ list, paths, tokenAfter, otherInstance });
    });
  }
}

listRule("pages hold 50 rows, in the default order", async ({ list, paths }) => {
  const first = await list();
  const last = await list({ page_token: first.next_page_token });
  expect(pathsOf(first.results)).toEqual(paths.slice(0, 50));
  expect(pathsOf(last.results)).toEqual(paths.slice(50));
  expect(last.next_page_token).toBe("");
});

listRule("a full last page has no token", async ({ list, tokenAfter }) => {
  const page = await list({ max_page_size: 2, page_token: await tokenAfter(COUNT - 2) });
  expect(page).toMatchObject({ results: { length: 2 }, next_page_token: "" });
});

listRule("a negative size or skip is refused", async ({ list }) => {
  expect(await outcome(list({ max_page_size: -1 }))).toBe("INVALID");
  expect(await outcome(list({ skip: -1 }))).toBe("INVALID");
});

listRule("skip counts from the start or from the token", async ({ list, paths, tokenAfter }) => {
  const skip = async (options) => pathsOf((await list({ max_page_size: 1, ...options })).results);
  expect(await skip({ skip: 3 })).toEqual([paths[3]]);
  expect(await skip({ skip: 3, page_token: await tokenAfter(2) })).toEqual([paths[5]]);
  expect(await list({ skip: COUNT })).toMatchObject({ results: [], next_page_token: "" });
});

listRule("a token is URL-safe, opaque and tamper-evident", async ({ list, tokenAfter }) => {
  const token = await tokenAfter(1);
  expect(token).toMatch(/^[\w-]+$/);
  expect(Buffer.from(token, "base64url").toString("latin1")).not.toMatch(/row-|gone-/);
  const changed = token.slice(0, 20) + (token[20] === "A" ? "B" : "A") + token.slice(21);
  for (const page_token of [changed, token.slice(0, -2), `${token}AA`, "nonsense"]) {
    expect(await outcome(list({ page_token }))).toBe("INVALID");
  }
});

listRule("a token is tied to the filter and the order", async ({ list, tokenAfter }) => {
  const page_token = await tokenAfter(1);
  expect(await outcome(list({ page_token, filter: "true" }))).toBe("INVALID");
  expect(await outcome(list({ page_token, order_by: "create_time" }))).toBe("INVALID");
});

listRule("a token serves on another instance", async ({ list, paths, ...context }) => {
  const options = { page_token: await context.tokenAfter(2), max_page_size: 1 };
  const { results } = await list(options, await context.otherInstance());
  expect(pathsOf(results)).toEqual([paths[2]]);
});

listRule("filter picks rows", async ({ list, paths }) => {
  expect(pathsOf((await list({ filter: `path == "${paths[7]}"` })).results)).toEqual([paths[7]]);
});

listRule("order_by sorts rows", async ({ list }) => {
  const { results } = await list({ order_by: "create_time", max_page_size: COUNT });
  const times = results.map(({ create_time }) => Date.parse(create_time));
  expect(times).toHaveLength(COUNT);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
});
