import { expect } from "vitest";
import {
  ALL,
  BOOK,
  forced,
  having,
  PROJECT,
  PUBLISHER,
  sample,
} from "../../support/driver/kinds.js";
import {
  collectionOf,
  idOf,
  newId,
  trashOf,
  trashPath,
  withId,
} from "../../support/driver/paths.js";
import { outcome, settle } from "../../support/driver/refusal.js";
import { childOf, growTree, readTree } from "../../support/driver/trees.js";
import { useRules } from "./rules.js";

const rule = useRules();

const UUID4 = /^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/;
const ID_RULE = "^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$";
const MALFORMED = ["Upper", "-first", "last-", "a_b", "a.b", "a b", "é", "a\n", "x".repeat(64)];

rule("Create answers with the resource, which Get then reads", ALL, async (api, kind) => {
  const path = await api.freshPath(kind);
  const body = { ...sample(kind, 'Ünï "$x" 📚'), ...kind.second };
  const created = await api.create(path, body);
  expect(created).toMatchObject({
    ...body,
    path,
    uid: expect.stringMatching(UUID4),
    etag: expect.stringMatching(/^"[^"]+"$/),
    create_time: expect.stringMatching(/^\d{4}-.*Z$/),
    update_time: created.create_time,
  });
  expect(await api.get(path)).toEqual(created);
});

rule("the server makes an ID when none is given", ALL, async (api, kind) => {
  const path = withId(await api.freshPath(kind), "");
  const one = await api.create(path);
  const other = await api.create(path);
  expect(idOf(one.path)).toMatch(new RegExp(ID_RULE));
  expect(other.path).not.toBe(one.path);
  expect(await api.get(one.path)).toEqual(one);
});

rule("an ID may start with a digit and have 63 characters", ALL, async (api, kind) => {
  const path = withId(await api.freshPath(kind), `0-${newId()}`.padEnd(63, "z"));
  expect((await api.create(path)).path).toBe(path);
});

rule("a malformed ID or path is refused with the rule", ALL, async (api, kind) => {
  const path = await api.freshPath(kind);
  const refusal = { outcome: "INVALID", detail: expect.stringContaining(ID_RULE) };
  for (const id of MALFORMED) {
    expect(await settle(api.create(withId(path, id))), id).toMatchObject(refusal);
    expect(await settle(api.get(withId(path, id))), id).toMatchObject(refusal);
  }
});

rule(
  "a path or parent of another shape is refused",
  ALL,
  async (api, kind) => {
    const { path } = await api.add(kind);
    for (const wrong of [
      "",
      `/${path}`,
      `${path}/`,
      `${path}/a/b`,
      `x${path}`,
      withId(path, "-"),
    ]) {
      expect(await outcome(api.get(path, { path: wrong })), wrong).toBe("INVALID");
    }
    // The example API declares no `parent` at the top level.
    if (kind === PROJECT) return;
    expect(await outcome(api.create(path, sample(kind), { parent: path }))).toBe("INVALID");
  },
  ["gRPC"],
);

rule("an error quotes little of the input", [PUBLISHER], async (api) => {
  const { detail } = await settle(api.get(`publishers/${"X".repeat(5000)}`));
  expect(detail.length).toBeLessThan(500);
});

rule("a duplicate is refused, and the first stays", ALL, async (api, kind) => {
  const first = await api.add(kind);
  expect(await outcome(api.create(first.path, sample(kind, "second")))).toBe("ALREADY_EXISTS");
  expect(await api.get(first.path)).toEqual(first);
});

rule("what never existed is not found", ALL, async (api, kind) => {
  expect(await outcome(api.get(await api.freshPath(kind)))).toBe("NOT_FOUND");
});

rule("Create and List need the parent", having("parent"), async (api, kind) => {
  const path = childOf(await api.freshPath(kind.parent));
  expect(await outcome(api.create(path))).toBe("NOT_FOUND");
  expect(await outcome(api.list(collectionOf(path)))).toBe("NOT_FOUND");
  expect(await outcome(api.list(trashOf(path)))).toBe("NOT_FOUND");
});

rule("Create ignores output-only fields", ALL, async (api, kind) => {
  const path = await api.freshPath(kind);
  const time = "2001-01-01T00:00:00Z";
  const given = { path: `${path}x`, uid: "mine", etag: '"mine"', create_time: time };
  const created = await api.create(path, { ...sample(kind), ...given, update_time: time });
  expect(created.path).toBe(path);
  expect(JSON.stringify(created)).not.toMatch(/mine|2001-01-01/);
});

rule("a required string must not be empty", having("required"), async (api, kind) => {
  const path = await api.freshPath(kind);
  expect(await settle(api.create(path, sample(kind, "")))).toMatchObject({
    outcome: "INVALID",
    detail: expect.stringContaining(kind.text),
  });
  expect(await outcome(api.get(path))).toBe("NOT_FOUND");
});

rule("false, 0 and an empty list satisfy a required field", [BOOK], async (api, kind) => {
  const zeros = { isbn: [], price: 0, published: false, edition: 0 };
  expect(await api.create(await api.freshPath(kind), zeros)).toMatchObject(zeros);
});

for (const verb of ["create", "apply"]) {
  const kinds = verb === "apply" ? having("apply") : having("delete");
  rule(`${verb} takes an ID that is only in the trash`, kinds, async (api, kind) => {
    const old = await growTree(api, await api.freshPath(kind));
    await api.delete(old.path, forced(kind));
    const made = await api[verb](old.path, sample(kind, "second"));
    expect(made.uid).not.toBe(old.uid);
    expect(await readTree(api, old.path)).toMatchObject({ children: [], deleted: [] });
    expect((await api.get(trashPath(old.path))).uid).toBe(old.uid);
  });
}
