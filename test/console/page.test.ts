/** The console as files that the server sends. */

import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openProto, resource } from "../support/protos.js";
import { servedForFile, servedForTest } from "../support/served.js";

const server = await servedForFile({ publicUrl: "https://example.test/api/" });

test("it weighs less than 100 KiB gzipped", async () => {
  const { text } = await server.send("/console");
  let bytes = gzipSync(text).length;
  const links = [...text.matchAll(/(?:src|href)="(.*?)"/g)].map(([, link]) => `/${link}`);
  expect(links).toContain("/console/console.js");
  for (const link of links) {
    const file = await server.send(link);
    expect(file.status).toBe(200);
    bytes += gzipSync(file.text).length;
  }
  expect(bytes).toBeLessThan(100 * 1024);
});

test("its policy allows nothing inline, nothing from elsewhere and no frame", async () => {
  const policy = (await fetch(server.consoleUrl)).headers.get("content-security-policy");
  expect(policy).toMatch(/^default-src 'none';.* frame-ancestors 'none';/);
  expect(policy).not.toMatch(/unsafe|data:|https?:|\*/);
});

test("the root leads to it, under the public URL's path", async () => {
  const { status, headers } = await fetch(server.httpUrl, { redirect: "manual" });
  expect([status, headers.get("location")]).toEqual([302, "/api/console"]);
});

test("an API that has its own /console keeps it", async () => {
  const { source } = await openProto(resource("Desk", "console/{desk_id}"));
  const own = await servedForTest({}, source);
  expect(own.consoleUrl).toBeUndefined();
  expect(JSON.parse((await own.send("/console")).text)).toEqual({ results: [] });
  expect((await own.send("/")).status).toBe(404);
});
