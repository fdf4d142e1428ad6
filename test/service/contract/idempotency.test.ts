/** Retries that meet a changed world. That every write takes a key is in every-write.test.ts. */

import { expect } from "vitest";
import { having, PUBLISHER, sample, TASK } from "../../support/driver/kinds.js";
import { newId, parentOf, pathsOf, trashPath, withId } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { Driver } from "../../support/driver.js";
import { useRules } from "./rules.js";
import { WRITES } from "./writes.js";

const rule = useRules();

const KINDS = [PUBLISHER, TASK];
const newKey = () => ({ idempotency_key: { key: newId() } });

for (const verb of ["delete", "purge"]) {
  rule(
    `a retried ${verb} spares a new resource of the same name`,
    having("delete"),
    async (api, kind) => {
      const { path } = await api.add(kind);
      const key = newKey();
      await api[verb](path, key);
      const successor = await api.create(path);
      expect(await api[verb](path, key)).toEqual({});
      expect(await api.get(path)).toEqual(successor);
    },
  );
}

rule("a retried swap does not swap back", having("delete"), async (api, kind) => {
  const old = await api.add(kind);
  const options = { ...newKey(), force: true };
  await api.delete(old.path);
  await api.create(old.path);
  for (const _ of ["first", "retry"]) await api.undelete(trashPath(old.path), options);
  expect(await api.get(old.path)).toEqual(old);
});

for (const { name, kinds, prepare } of WRITES) {
  const nested = kinds.filter(({ parent }) => parent).slice(0, 1);
  rule(`${name} is replayed after its parent is deleted`, nested, async (api, kind) => {
    // A driver of its own has parents of its own.
    const own = new Driver(api.server, api.transport, kind.api);
    const { path, send } = await prepare(own, kind).finally(own.close);
    const key = newKey();
    const first = await send(api, key);
    await api.delete(parentOf(path), { force: true });
    expect(await send(api, key)).toEqual(first);
  });
}

rule(
  "simultaneous tries of a Create with no ID make one",
  KINDS,
  async (api, kind, otherInstance) => {
    const path = withId(await api.freshPath(kind), "");
    const key = newKey();
    const other = await otherInstance();
    const tries = [api, other, api, other].map((driver) => driver.create(path, sample(kind), key));
    expect(new Set(pathsOf(await Promise.all(tries))).size).toBe(1);
  },
);

rule("a replay is not held to its precondition again", KINDS, async (api, kind) => {
  const { path, etag } = await api.add(kind);
  const options = { ...newKey(), headers: { "if-match": etag } };
  const update = () => api.update(path, sample(kind, "second"), options);
  expect(await update()).toEqual(await update());
});

rule("a key is bound to its method and its body", KINDS, async (api, kind) => {
  const { path } = await api.add(kind);
  const key = newKey();
  await api.update(path, sample(kind, "second"), key);
  expect(await outcome(api.update(path, sample(kind, "third"), key))).toBe("INVALID");
  expect(await outcome(api.apply(path, sample(kind, "second"), key))).toBe("INVALID");
});

rule("the order of members does not make a retry another request", [TASK], async (api, kind) => {
  const { path } = await api.add(kind);
  const key = newKey();
  const first = await api.update(path, { done: true, labels: { a: "1", b: "2" } }, key);
  expect(await api.update(path, { labels: { b: "2", a: "1" }, done: true }, key)).toEqual(first);
});

rule("neither a refusal nor a preview uses a key up", KINDS, async (api, kind) => {
  const path = await api.freshPath(kind);
  const key = newKey();
  expect(await outcome(api.delete(path, key))).toBe("NOT_FOUND");
  await api.create(path);
  await api.delete(path, { ...key, validate_only: true });
  await api.delete(path, key);
  expect(await outcome(api.get(path))).toBe("DELETED");
});

rule("the Idempotency-Key header is the same key as the field", KINDS, async (api, kind) => {
  const path = await api.freshPath(kind);
  const key = newId();
  const first = await api.create(path, sample(kind), { headers: { "idempotency-key": key } });
  expect(await api.create(path, sample(kind), { idempotency_key: { key } })).toEqual(first);
});

rule("a key first sent too long ago to be honoured is refused", KINDS, async (api, kind) => {
  const idempotency_key = { key: newId(), first_sent: "2001-01-01T00:00:00Z" };
  const call = api.create(await api.freshPath(kind), sample(kind), { idempotency_key });
  expect(await outcome(call)).toBe("INVALID");
});

rule("a key's length is counted in code points", [PUBLISHER], async (api, kind) => {
  const createWith = async (count) => {
    const idempotency_key = { key: newId().padEnd(50, "-") + "📚".repeat(count - 50) };
    return outcome(api.create(await api.freshPath(kind), sample(kind), { idempotency_key }));
  };
  expect([await createWith(256), await createWith(257)]).toEqual(["OK", "INVALID"]);
});
