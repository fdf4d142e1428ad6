import { writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { exportJWK, UnsecuredJWT } from "jose";
import { describe, expect, test } from "vitest";
import { bearer, newIssuer, newKey } from "../../support/issuer.js";
import { listen } from "../../support/loopback.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile, servedForTest } from "../../support/served.js";
import { eventually } from "../../support/time.js";

const { sign, keys, keySet, folder, settings } = await newIssuer();
const server = await servedForFile({ ...settings, logLevel: "debug" });
const now = Math.floor(Date.now() / 1000);
const good = await sign();
const greedy = await sign({ scope: "bookstore.read bookstore.purge" });
const withoutKid = (key) => ({ ...key, header: { alg: key.header.alg } });

const bad = {
  "that is no JWT": "not-a-token",
  "that has expired": await sign({ exp: now - 60 }),
  "that never expires": await sign({ exp: undefined }),
  "that is not yet valid": await sign({ nbf: now + 3600 }),
  "of another issuer": await sign({ iss: "https://other.test" }),
  "with no issuer": await sign({ iss: undefined }),
  "for another audience": await sign({ aud: "library" }),
  "with no audience": await sign({ aud: undefined }),
  "with no subject": await sign({ sub: undefined }),
  "with an empty subject": await sign({ sub: "" }),
  "with a subject that is no string": await sign({ sub: { name: "alice" } }),
  "of an unknown key": await sign({}, await newKey("unknown")),
  "of another key under a known ID": await sign({}, await newKey("old")),
  "of another key with no ID": await sign({}, withoutKid(await newKey("old"))),
  "that has expired, with no key ID": await sign({ exp: now - 60 }, withoutKid(keys[1])),
  "with another token's claims": good.replace(good.split(".")[1], greedy.split(".")[1]),
  "with no signature": new UnsecuredJWT({ sub: "alice", exp: now + 3600 }).encode(),
  "signed with the public key as a secret": await sign(
    {},
    { privateKey: Buffer.from(JSON.stringify(keys[0].jwk)), header: { alg: "HS256", kid: "old" } },
  ),
};

const accepted = {
  "of each key in the set": await sign({}, keys[1]),
  "signed with RSA": await sign({}, keys[2]),
  "that names no key, while the set has several": await sign({}, withoutKid(keys[1])),
  "for several audiences": await sign({ aud: ["library", settings.audience] }),
  "with scopes of other services": await sign({ scope: "openid bookstore.read email" }),
  "with its scopes as a list": await sign({ scope: ["bookstore.read"] }),
  "with its scopes in scp": await sign({ scope: undefined, scp: ["bookstore.read"] }),
};

describe.each(TRANSPORTS)("%s", (transport) => {
  const list = (options) => server[transport]("ListPublishers", {}, options);

  test.each(Object.entries(bad))("refuses a token %s", async (_, token) => {
    const { code, body } = await list(bearer(token));
    expect(code).toBe("UNAUTHENTICATED");
    expect(JSON.stringify(body)).not.toContain(token);
  });

  test.each(Object.entries(accepted))("accepts a token %s", async (_, token) => {
    expect((await list(bearer(token))).code).toBe("OK");
  });

  test.each([undefined, "", "read", "bookstore.reader", "bookstore.*", 7, { toString: 1 }])(
    "the scope claim %j grants nothing",
    async (scope) => {
      expect((await list(bearer(await sign({ scope })))).code).toBe("PERMISSION_DENIED");
    },
  );

  test("the scheme is Bearer, in any case", async () => {
    const using = async (scheme) =>
      (await list({ headers: { authorization: `${scheme}${good}` } })).code;
    expect(await using("bearer ")).toBe("OK");
    expect(await using("Basic ")).toBe("UNAUTHENTICATED");
    expect(await using("")).toBe("UNAUTHENTICATED");
  });
});

test("a 401 says how to authenticate", async () => {
  expect((await server.send("/publishers")).headers["www-authenticate"]).toMatch(/^Bearer/);
});

test("no token reaches the log, even at its most verbose", async () => {
  const tokens = [good, ...Object.values(bad)];
  for (const token of tokens) {
    for (const transport of TRANSPORTS) await server[transport]("ListStores", {}, bearer(token));
  }
  await server.send(`/stores?access_token=${good}`, bearer(good));
  const log = JSON.stringify(server.logs);
  expect(log).toContain("ListStores");
  const parts = tokens.flatMap((token) => token.split(".")).filter(Boolean);
  expect(parts.filter((part) => log.includes(part))).toEqual([]);
});

const startWith = (jwks: string) =>
  servedForTest({ ...settings, jwks, mongodbUri: server.mongodbUri });

test.each([
  ["is not JSON", "-----BEGIN PRIVATE KEY----- secret"],
  ["holds no key", '{"keys":[]}'],
  ["holds a private key", JSON.stringify({ keys: [await exportJWK(keys[0].privateKey)] })],
  ["holds a shared secret", '{"keys":[{"kty":"oct","k":"secret"}]}'],
])("a key file that %s stops the start, and is not quoted", async (_, text) => {
  const file = join(folder, "bad.json");
  await writeFile(file, text);
  await expect(startWith(file)).rejects.toThrow(/^--jwks must(?!.*(secret"|BEGIN|"d")).*$/);
});

describe("keys from a URL", () => {
  async function startWithKeyServer(answer) {
    const keyServer = createServer((_, response) => answer(response));
    return startWith(`http://127.0.0.1:${await listen(keyServer)}/keys`);
  }

  test("are fetched once, and tell good tokens from bad", async () => {
    let fetches = 0;
    const remote = await startWithKeyServer((response) => {
      fetches++;
      response.end(keySet);
    });
    const codeOf = async (token) => (await remote.grpc("ListStores", {}, bearer(token))).code;
    for (const token of Object.values(accepted)) expect(await codeOf(token)).toBe("OK");
    expect(fetches).toBe(1);
    for (const token of Object.values(bad)) expect(await codeOf(token)).toBe("UNAUTHENTICATED");
  });

  test.each([
    ["fails", (response) => response.writeHead(500).end()],
    ["hangs up", (response) => response.destroy()],
    ["sends no key set", (response) => response.end("<html>")],
  ])("while the issuer %s, calls are UNAVAILABLE and the log says so once", async (_, fail) => {
    let isDown = true;
    const remote = await startWithKeyServer((reply) => (isDown ? fail(reply) : reply.end(keySet)));
    for (const transport of TRANSPORTS) {
      expect((await remote[transport]("ListStores", {}, bearer(good))).code).toBe("UNAVAILABLE");
    }
    expect(remote.logs.filter(({ msg }) => /--jwks/.test(msg))).toMatchObject([{ level: "warn" }]);
    isDown = false;
    await eventually(async () => {
      expect((await remote.rest("ListStores", {}, bearer(good))).code).toBe("OK");
    });
  });

  test("a URL with a password in it stops the start, and is not quoted", async () => {
    const start = startWith(server.httpUrl.replace("//", "//user:hunter2@"));
    await expect(start).rejects.toThrow(/^--jwks (?!.*hunter2)/);
  });
});

test("a token's audience and scopes are read where the flags say, and only there", async () => {
  const layout = { audienceClaim: "client_id", scopeClaim: ["roles"], scopePrefix: "api/" };
  const other = await servedForTest({ ...settings, ...layout, mongodbUri: server.mongodbUri });
  const fitting = { aud: undefined, client_id: "bookstore", roles: "api/bookstore.read" };
  const list = async (claims) =>
    other.grpc("ListStores", {}, bearer(await sign({ ...fitting, ...claims })));
  expect((await list({})).code).toBe("OK");
  expect((await list({ client_id: "other" })).body.detail).toContain("client_id claim");
  expect((await list({ client_id: undefined, aud: "bookstore" })).code).toBe("UNAUTHENTICATED");
  expect((await list({ roles: [], scope: fitting.roles })).code).toBe("PERMISSION_DENIED");
  expect((await list({ roles: "bookstore.read" })).body.scope).toBe("api/bookstore.read");
});
