import { expect } from "vitest";
import { PROJECT, PUBLISHER } from "../../support/driver/kinds.js";
import { pathsOf } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { useRules } from "./rules.js";

const rule = useRules({ concurrent: false });

const APIS = [PUBLISHER, PROJECT];

const start = (api, kind, options) =>
  api.bulkUndelete(`deleted-${kind.collection}`, "false", options);
const get = (api, { path }) => api.call("GetOperation", { path });

rule("every instance gets and waits for an operation", APIS, async (api, kind, otherInstance) => {
  const operation = await start(api, kind);
  const other = await otherInstance();
  expect(operation.path).toMatch(/^operations\/[a-z0-9-]+$/);
  expect(await get(other, operation)).toEqual(operation);
  expect(await other.wait(operation)).toEqual(operation);
});

rule("Cancel leaves a finished operation as it is", APIS, async (api, kind) => {
  const operation = await start(api, kind);
  expect(await api.call("CancelOperation", { path: operation.path })).toEqual({});
  expect(await get(api, operation)).toEqual(operation);
});

rule("an unknown operation is not found, and a malformed one refused", APIS, async (api) => {
  for (const method of ["GetOperation", "WaitOperation", "CancelOperation"]) {
    expect(await outcome(api.call(method, { path: "operations/never" }))).toBe("NOT_FOUND");
    expect(await outcome(api.call(method, { path: "operations/No_Good" }))).toBe("INVALID");
  }
});

rule("operations are listed in pages, and filtered", APIS, async (api, kind) => {
  const started = [await start(api, kind), await start(api, kind)];
  const options = { filter: `path in ${JSON.stringify(pathsOf(started))}`, max_page_size: 1 };
  const first = await api.call("ListOperations", options);
  const last = await api.call("ListOperations", { ...options, page_token: first.next_page_token });
  expect([...first.operations, ...last.operations]).toEqual(expect.arrayContaining(started));
  expect(last.next_page_token).toBe("");
});

rule("operations can be ordered, skipped, and filtered by result", APIS, async (api, kind) => {
  const paths = pathsOf([await start(api, kind), await start(api, kind), await start(api, kind)]);
  const filter = `path in ${JSON.stringify(paths)} && has(response) && error.status == 0`;
  const { operations } = await api.call("ListOperations", { filter, order_by: "-path", skip: 1 });
  expect(pathsOf(operations)).toEqual(paths.sort().reverse().slice(1));
});

rule("a preview leaves no operation behind", APIS, async (api, kind) => {
  const before = await api.call("ListOperations");
  await start(api, kind, { validate_only: true });
  expect((await api.call("ListOperations")).operations).toEqual(before.operations);
});
