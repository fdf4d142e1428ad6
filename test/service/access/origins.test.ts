import { expect, test } from "vitest";
import { servedForFile } from "../../support/served.js";

const APP = "https://app.test";
const server = await servedForFile({
  corsOrigin: [APP, "https://*.shop.test", "capacitor://phone"],
  publicUrl: "https://public.test/api/",
});
const { host, port } = new URL(server.httpUrl);
const create = (headers) => server.send("/publishers", { method: "POST", headers });

test.each([
  { origin: "https://other.test" },
  { origin: "null" },
  { origin: "http://app.test" },
  { origin: "https://app.test:8443" },
  { origin: "https://app.test.other.test" },
  { origin: "http://127.0.0.1:1" },
  { origin: "https://shop.test" },
  { origin: "https://.shop.test" },
  { origin: "https://myshop.test" },
  { origin: "https://a.shop-test" },
  { origin: "http://a.shop.test" },
  { origin: "https://a.shop.test:8443" },
  { origin: "https://a.shop.test.other.test" },
  { origin: "https://other.test/.shop.test" },
  { origin: "https://*.shop.test" },
  { origin: "ionic://phone" },
  { origin: "http://public.test" },
  { host: "myshop.test" },
  { host: "phone" },
  { host: `other.test:${port}` },
  { host: `other.test:${port}`, origin: `http://other.test:${port}` },
  { host: `127.0.0.1.other.test:${port}` },
  { host: `localhost.other.test:${port}` },
  { host: `app.test:${port}`, origin: `http://app.test:${port}` },
])("%j is refused, and changes nothing", async (headers) => {
  const before = await server.send("/publishers");
  const answer = await create(headers);
  expect(answer).toMatchObject({ status: 403, reason: "FOREIGN_ORIGIN" });
  expect(answer.body.detail).toContain("--cors-origin");
  expect(answer.headers).not.toHaveProperty("access-control-allow-origin");
  expect((await server.send("/publishers")).body).toEqual(before.body);
});

test.each([
  {},
  { origin: `http://${host}` },
  { host: `LOCALHOST:${port}`, origin: `http://localhost:${port}` },
  { host: `[::1]:${port}` },
  { host: "app.test", origin: APP },
  { origin: "https://a.shop.test" },
  { host: "a.b-2.shop.test", origin: "https://a.b-2.shop.test" },
  { origin: "capacitor://phone" },
  { origin: "https://public.test" },
  { host: "public.test", origin: "https://public.test" },
])("%j is served", async (headers) => {
  expect((await create(headers)).status).toBe(200);
});

test.each(["/metrics", "/openapi.json"])("%s is guarded too", async (path) => {
  expect((await server.send(path, { headers: { host: "other.test" } })).status).toBe(403);
});

test("a listed origin may read answers, errors and their headers", async () => {
  for (const path of ["/publishers", "/publishers/absent", "/no-route"]) {
    expect((await server.send(path, { headers: { origin: APP } })).headers).toMatchObject({
      "access-control-allow-origin": APP,
      "access-control-expose-headers": expect.stringMatching(/etag.*location/),
      vary: "origin",
    });
  }
});

test("only a listed origin passes a preflight", async () => {
  const asked = {
    "access-control-request-method": "PATCH",
    "access-control-request-headers": "authorization, if-match",
  };
  const preflight = (origin) =>
    server.send("/publishers/a", { method: "OPTIONS", headers: { origin, ...asked } });
  expect(await preflight(APP)).toMatchObject({
    status: 204,
    headers: {
      "access-control-allow-origin": APP,
      "access-control-allow-methods": expect.stringContaining("PATCH"),
      "access-control-allow-headers": "authorization, if-match",
    },
  });
  expect((await preflight("https://other.test")).status).toBe(403);
});

test("the public URL is in the OpenAPI document, and its path in Location", async () => {
  const { servers } = (await server.send("/openapi.json")).body;
  expect(servers).toEqual([{ url: "https://public.test/api" }]);
  const { headers, body } = await create({});
  expect(headers.location).toBe(`/api/${body.path}`);
});
