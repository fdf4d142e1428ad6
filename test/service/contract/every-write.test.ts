/** Preconditions, `validate_only` and idempotency keys, on each write of each resource. */

import { expect } from "vitest";
import { newId } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { useRules } from "./rules.js";
import { stateOf, WRITES } from "./writes.js";

const rule = useRules();

function writeRule(name, check) {
  for (const { name: verb, kinds, prepare } of WRITES) {
    rule(`${verb}: ${name}`, kinds, async (api, kind, otherInstance) => {
      const { path, etag, send } = await prepare(api, kind);
      await check({
        etag,
        otherInstance,
        send: (options, driver = api) => send(driver, options),
        state: () => stateOf(api, path),
        sendAnother: async (options) => (await prepare(api, kind)).send(api, options),
      });
    });
  }
}

/** Leaves out what is made anew for each call. */
const lasting = (answer) =>
  JSON.stringify(answer, (name, value) =>
    /^(uid|etag|\w+_time)$/.test(name) || (name === "path" && /^(operations|$)/.test(value))
      ? undefined
      : value,
  );

writeRule("validate_only gives the real answer, and changes nothing", async ({ send, state }) => {
  const before = await state();
  const preview = await send({ validate_only: true });
  expect(await state()).toEqual(before);
  expect(lasting(preview)).toBe(lasting(await send()));
  // Most writes are refused the second time, and so must their preview be.
  expect(await outcome(send({ validate_only: true }))).toBe(await outcome(send()));
});

writeRule("it goes ahead only if its preconditions hold", async ({ send, state, etag }) => {
  const before = await state();
  const failing = [{ "if-match": '"stale"' }, ...(etag ? [{ "if-none-match": etag }] : [])];
  for (const headers of failing) expect(await outcome(send({ headers }))).toBe("MISMATCH");
  expect(await state()).toEqual(before);
  await send({ headers: etag ? { "if-match": etag } : { "if-none-match": '"stale"' } });
  expect(await state()).not.toEqual(before);
});

writeRule(
  "a key gives its first answer on every instance, and serves one request",
  async (write) => {
    const options = { idempotency_key: { key: newId() } };
    const first = await write.send(options);
    const after = await write.state();
    expect(await write.send(options, await write.otherInstance())).toEqual(first);
    expect(await write.state()).toEqual(after);
    expect(await outcome(write.sendAnother(options))).toBe("INVALID");
  },
);
