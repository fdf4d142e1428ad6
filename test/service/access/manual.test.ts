import { execFile } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { codeBlocks } from "../../support/docs.js";
import { folderForTest, writeFiles } from "../../support/folders.js";
import { servedForTest } from "../../support/served.js";

test("the manual's script makes the tokens of an operator and of a tenant", async () => {
  const cwd = folderForTest();
  symlinkSync(resolve("node_modules"), join(cwd, "node_modules"));
  writeFiles(cwd, { "tokens.mjs": codeBlocks("docs/run/access.md", "js").at(-1) });
  const { stdout } = await promisify(execFile)(process.execPath, ["tokens.mjs"], { cwd });
  const [operator, tenant] = stdout.split("\n");
  const settings = { jwks: join(cwd, "keys.json"), issuer: "me", audience: "me" };
  const { httpUrl } = await servedForTest({ ...settings, tenant: "publishers/{org}" });
  async function statusOf(token, method, path) {
    const headers = { authorization: `Bearer ${token}` };
    const body = method === "PUT" ? "{}" : undefined;
    return (await fetch(`${httpUrl}/publishers/${path}`, { method, headers, body })).status;
  }
  expect(await statusOf(operator, "PUT", "acme")).toBe(201);
  expect(await statusOf(tenant, "GET", "acme")).toBe(200);
  expect(await statusOf(tenant, "GET", "other")).toBe(403);
});
