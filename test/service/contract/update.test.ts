import { expect } from "vitest";
import { BOOK, having, sample } from "../../support/driver/kinds.js";
import { outcome, settle } from "../../support/driver/refusal.js";
import { childOf } from "../../support/driver/trees.js";
import { useRules } from "./rules.js";

const rule = useRules();

const UPDATABLE = having("update");
const TWO_FIELDS = having("update", "second");

/** A resource with two fields set, and how the second of them reads when it is not. */
async function addFilled(api, kind) {
  const [name] = Object.keys(kind.second);
  const { path, [name]: zero } = await api.add(kind);
  await api.update(path, kind.second);
  return { path, name, cleared: { [name]: zero } };
}

rule("Update changes the etag, and keeps uid and create_time", UPDATABLE, async (api, kind) => {
  const { etag, update_time, ...kept } = await api.add(kind);
  const updated = await api.update(kept.path, sample(kind, "second"));
  expect(updated).toMatchObject({ ...kept, ...sample(kind, "second") });
  expect(updated.etag).not.toBe(etag);
  expect(await api.get(kept.path)).toEqual(updated);
});

rule("no mask means the populated fields", TWO_FIELDS, async (api, kind) => {
  const { path } = await addFilled(api, kind);
  const body = sample(kind, "second");
  expect(await api.update(path, body)).toMatchObject({ ...body, ...kind.second });
});

rule("a mask changes what it names, to zero too, and no more", TWO_FIELDS, async (api, kind) => {
  const { path, name, cleared } = await addFilled(api, kind);
  const updated = await api.update(path, sample(kind, "second"), { update_mask: [name] });
  expect(updated).toMatchObject({ ...sample(kind), ...cleared });
});

rule("the mask * replaces", TWO_FIELDS, async (api, kind) => {
  const { path, cleared } = await addFilled(api, kind);
  const body = sample(kind, "second");
  expect(await api.update(path, body, { update_mask: ["*"] })).toMatchObject({
    ...body,
    ...cleared,
  });
});

rule("an unknown mask path is refused by name", UPDATABLE, async (api, kind) => {
  const before = await api.add(kind);
  for (const wrong of ["colour", `${kind.text}.inner`, "constructor"]) {
    const update_mask = [kind.text, wrong];
    const call = api.update(before.path, sample(kind, "second"), { update_mask });
    const detail = expect.stringContaining(wrong);
    expect(await settle(call)).toMatchObject({ outcome: "INVALID", detail });
  }
  expect(await api.get(before.path)).toEqual(before);
});

rule("an indexed mask path is refused", [BOOK], async (api, kind) => {
  const { path } = await api.add(kind);
  for (const wrong of ["isbn.0", "isbn[0]", "author.0.given_name"]) {
    expect(await outcome(api.update(path, {}, { update_mask: [wrong] })), wrong).toBe("INVALID");
  }
});

rule("output-only mask paths are ignored", UPDATABLE, async (api, kind) => {
  const before = await api.add(kind);
  const body = { ...sample(kind, "second"), uid: "mine", path: `${before.path}x` };
  const update_mask = ["uid", "path", "create_time"];
  expect(await api.update(before.path, body, { update_mask })).toEqual(before);
});

rule("Update cannot empty a required string", having("update", "required"), async (api, kind) => {
  const { path } = await api.add(kind);
  expect(await outcome(api.update(path, {}, { update_mask: [kind.text] }))).toBe("INVALID");
});

rule("Update creates nothing", UPDATABLE, async (api, kind) => {
  expect(await outcome(api.update(await api.freshPath(kind), sample(kind)))).toBe("NOT_FOUND");
});

rule("Apply creates, and then updates, at its own path", having("apply"), async (api, kind) => {
  const path = await api.freshPath(kind);
  const { uid } = await api.apply(path, { ...sample(kind), path: `${path}x` });
  const applied = await api.apply(path, sample(kind, "second"));
  expect(applied).toMatchObject({ path, uid, ...sample(kind, "second") });
  expect(await api.get(path)).toEqual(applied);
});

rule("Apply needs the parent", having("apply", "parent"), async (api, kind) => {
  const path = childOf(await api.freshPath(kind.parent));
  expect(await outcome(api.apply(path, sample(kind)))).toBe("NOT_FOUND");
});

rule(
  "Apply keeps an absent field over HTTP, and clears it over gRPC",
  having("apply", "second"),
  async (api, kind) => {
    const { path, cleared } = await addFilled(api, kind);
    const wanted = api.transport === "REST" ? kind.second : cleared;
    expect(await api.apply(path, sample(kind, "second"))).toMatchObject(wanted);
  },
);

rule("Apply takes a mask with no paths as no mask", having("apply"), async (api, kind) => {
  const { path } = await api.add(kind);
  const body = sample(kind, "second");
  expect(await api.apply(path, body, { update_mask: [] })).toMatchObject(body);
});

rule(
  "Apply of an empty object changes nothing",
  having("apply"),
  async (api, kind) => {
    const before = await api.add(kind);
    expect(await api.apply(before.path, {})).toEqual(before);
  },
  ["REST"],
);
