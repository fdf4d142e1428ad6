import { createServer } from "node:http";
import { pino } from "pino";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { resolveSettings } from "../../src/server/settings.js";
import { authenticator } from "../../src/server/tokens/authenticate.js";
import { KnownTokens } from "../../src/server/tokens/known.js";
import { newIssuer, newKey } from "../support/issuer.js";
import { listen } from "../support/loopback.js";
import { HOUR, MINUTE } from "../support/time.js";

const { sign, keys, settings } = await newIssuer();
const READ = ["bookstore.read"];

const authenticatorWith = (given) =>
  authenticator(resolveSettings({ ...settings, ...given }), "bookstore", pino({ enabled: false }));

test.each([
  ["Okta", {}, { scp: READ }],
  ["Entra, for a user", {}, { scp: "openid bookstore.read" }],
  ["Entra, for an application", { scopeClaim: ["scp", "roles"] }, { roles: READ }],
  ["Auth0", { scopeClaim: ["permissions"] }, { permissions: READ }],
  ["an Auth0 action", { scopeClaim: ["https://a.test/roles"] }, { "https://a.test/roles": READ }],
  ["a Keycloak realm", { scopeClaim: ["realm_access.roles"] }, { realm_access: { roles: READ } }],
  [
    "a Keycloak client",
    { scopeClaim: ["resource_access.my.app.roles"] },
    { resource_access: { my: { roles: ["bookstore.purge"] }, "my.app": { roles: READ } } },
  ],
  [
    "Cognito",
    { audienceClaim: "client_id", scopePrefix: "api/" },
    { aud: undefined, client_id: "bookstore", scope: "api/bookstore.read other/bookstore.purge" },
  ],
])("a token of %s grants its scope", async (_, given, claims) => {
  const authenticate = await authenticatorWith(given);
  const { scopes } = await authenticate(`Bearer ${await sign({ scope: undefined, ...claims })}`);
  expect([...scopes]).toEqual(["read"]);
});

describe("a token that has been verified", () => {
  test("is refused from the very second at which it would be otherwise", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => void vi.useRealTimers());
    const exp = Math.floor(Date.now() / 1000) + 60;
    const header = `Bearer ${await sign({ exp })}`;
    const authenticate = await authenticatorWith({});
    const caller = await authenticate(header);
    vi.setSystemTime((exp + 5) * 1000 - 1);
    expect(await authenticate(header)).toBe(caller);
    expect(await (await authenticatorWith({}))(header)).toEqual(caller);
    vi.setSystemTime((exp + 5) * 1000);
    for (const one of [authenticate, await authenticatorWith({})]) {
      await expect(one(header)).rejects.toThrow("has expired");
    }
  });

  test("does not vouch for another with its signature", async () => {
    const authenticate = await authenticatorWith({});
    const [own, other] = [await sign(), await sign({ sub: "bob" })].map((one) => one.split("."));
    await authenticate(`Bearer ${own.join(".")}`);
    const forged = `Bearer ${own.with(1, other[1]).join(".")}`;
    await expect(authenticate(forged)).rejects.toThrow("not signed by a trusted key");
  });

  test("is forgotten once enough others have come", async () => {
    const known = new KnownTokens({ edition: 0, keepCurrent: async () => {} });
    const headers = Array.from({ length: 20_000 }, (_, n) => String(n).padEnd(700));
    const caller = { id: "alice" };
    for (const header of headers) known.add(header, { caller, edition: 0, endSecond: Infinity });
    expect(await known.callerOf(headers[0])).toBeUndefined();
    expect(await known.callerOf(headers.at(-10_000))).toBe(caller);
  });
});

describe("keys from a URL", () => {
  const [old, next] = keys;

  /** An issuer that has the old key, and a server that has fetched it, on a clock that is ours. */
  async function setUp() {
    const issuer = { keys: [old], isDown: false, fetches: 0 };
    const keyServer = createServer((_, response) => {
      issuer.fetches++;
      if (issuer.isDown) response.writeHead(503);
      response.end(JSON.stringify({ keys: issuer.keys.map(({ jwk }) => jwk) }));
    });
    const jwks = `http://127.0.0.1:${await listen(keyServer)}`;
    vi.useFakeTimers({ toFake: ["performance"] });
    onTestFinished(() => void vi.useRealTimers());
    const authenticate = await authenticatorWith({ jwks });
    // One token for each key, so that the old key's is one that the server knows.
    const tokens = new Map();
    async function codeOf(key) {
      if (!tokens.has(key)) tokens.set(key, await sign({}, key));
      return authenticate(`Bearer ${tokens.get(key)}`).then(
        () => "OK",
        ({ code }) => code,
      );
    }
    expect([await codeOf(old), await codeOf(old)]).toEqual(["OK", "OK"]);
    return { issuer, codeOf };
  }

  test.each([
    ["a new ID", async () => next],
    ["the old ID", () => newKey("old")],
    ["no ID", async () => ({ ...next, header: { alg: "ES256" } })],
  ])("a key that is rotated in with %s works within two seconds", async (_, makeKey) => {
    const { issuer, codeOf } = await setUp();
    issuer.keys = [await makeKey()];
    vi.advanceTimersByTime(2000);
    expect(await codeOf(issuer.keys[0])).toBe("OK");
  });

  test("tokens of unknown keys cost the issuer one fetch in two seconds", async () => {
    const { issuer, codeOf } = await setUp();
    vi.advanceTimersByTime(2000);
    const codes = [...(await Promise.all([next, next].map(codeOf))), await codeOf(next)];
    expect(codes).toEqual(Array(3).fill("UNAUTHENTICATED"));
    expect(issuer.fetches).toBe(2);
  });

  test("a withdrawn key is refused after ten minutes, even by an idle server", async () => {
    const { issuer, codeOf } = await setUp();
    issuer.keys = [next];
    vi.advanceTimersByTime(10 * MINUTE + 1);
    expect(await codeOf(old)).toBe("UNAUTHENTICATED");
  });

  test("in an outage, known keys work for a day and others are UNAVAILABLE", async () => {
    const { issuer, codeOf } = await setUp();
    issuer.isDown = true;
    vi.advanceTimersByTime(23 * HOUR);
    expect([await codeOf(old), await codeOf(next)]).toEqual(["OK", "UNAVAILABLE"]);
    vi.advanceTimersByTime(61 * MINUTE);
    expect(await codeOf(old)).toBe("UNAVAILABLE");
    issuer.isDown = false;
    vi.advanceTimersByTime(2000);
    expect(await codeOf(old)).toBe("OK");
  });
});
