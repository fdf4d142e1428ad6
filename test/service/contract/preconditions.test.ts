/** The forms of a precondition. That every write has them is shown in every-write.test.ts. */

import { expect } from "vitest";
import { ALL, PUBLISHER, sample, TASK } from "../../support/driver/kinds.js";
import { outcome } from "../../support/driver/refusal.js";
import { useRules } from "./rules.js";

const rule = useRules();

const KINDS = [PUBLISHER, TASK];
const DATE = "Wed, 21 Oct 2015 07:28:00 GMT";

/** `$` stands for the current etag. */
const ON_A_LIVE_RESOURCE = [
  ["if-match", '"other", $', "OK"],
  ["if-match", "*", "OK"],
  ["if-match", '"one", "other"', "MISMATCH"],
  ["if-match", "W/$", "MISMATCH"],
  ["if-match", "unquoted", "INVALID"],
  ["if-none-match", '"one", "other"', "OK"],
  ["if-none-match", '"other", $', "MISMATCH"],
  ["if-none-match", "W/$", "MISMATCH"],
  ["if-none-match", "*", "MISMATCH"],
  ["if-unmodified-since", DATE, "INVALID"],
  ["if-modified-since", DATE, "INVALID"],
];

for (const [name, value, wanted] of ON_A_LIVE_RESOURCE) {
  for (const [header, transports] of [[name], [`grpcgateway-${name}`, ["gRPC"]]]) {
    async function check(api, kind) {
      const { path, etag } = await api.add(kind);
      const headers = { [header]: value.replace("$", etag) };
      expect(await outcome(api.delete(path, { headers }))).toBe(wanted);
    }
    rule(`${header}: ${value} is ${wanted}`, KINDS, check, transports);
  }
}

rule("* makes Apply only create, or only update", KINDS, async (api, kind) => {
  const path = await api.freshPath(kind);
  const apply = (name) => outcome(api.apply(path, sample(kind), { headers: { [name]: "*" } }));
  expect(await apply("if-match")).toBe("MISMATCH");
  expect(await apply("if-none-match")).toBe("OK");
  expect(await apply("if-none-match")).toBe("MISMATCH");
  expect(await apply("if-match")).toBe("OK");
});

rule("an etag does not match a new resource of the same name", KINDS, async (api, kind) => {
  const { path, etag } = await api.add(kind);
  await api.delete(path);
  await api.create(path);
  expect(await outcome(api.delete(path, { headers: { "if-match": etag } }))).toBe("MISMATCH");
});

rule("a stale etag in the body guards nothing", [PUBLISHER], async (api, kind) => {
  const { path, etag } = await api.add(kind);
  await api.update(path, sample(kind, "second"));
  for (const write of ["update", "apply"]) {
    const changed = sample(kind, write);
    expect(await api[write](path, { ...changed, etag })).toMatchObject(changed);
  }
});

rule("Get checks If-Match", ALL, async (api, kind) => {
  const { path, etag } = await api.add(kind);
  expect(await outcome(api.get(path, { headers: { "if-match": etag } }))).toBe("OK");
  expect(await outcome(api.get(path, { headers: { "if-match": '"stale"' } }))).toBe("MISMATCH");
});

rule("of many writes with one etag, exactly one wins", KINDS, async (api, kind, otherInstance) => {
  const { path, etag } = await api.add(kind);
  const other = await otherInstance();
  const headers = { "if-match": etag };
  const calls = [api, other, api, other].map((driver, n) =>
    outcome(driver.update(path, sample(kind, `writer ${n}`), { headers })),
  );
  expect((await Promise.all(calls)).sort()).toEqual(["MISMATCH", "MISMATCH", "MISMATCH", "OK"]);
});
