import { expect, test } from "vitest";
import { newIssuer, tenantsOf } from "../support/issuer.js";
import { sceneOn } from "../support/scene.js";
import { servedForTest } from "../support/served.js";
import { openConsole } from "./browser.js";

const issuer = await newIssuer();
const tenants = tenantsOf(issuer);

test("a tenant restores its own accident, and sees nothing of its neighbour's", async () => {
  const server = await servedForTest({ ...issuer.settings, tenant: "publishers/{org}" });
  const operator = sceneOn(server, await tenants.operator("staff"));
  await operator.lose("publishers/acme", "publishers/acme/books/former");
  for (const [org, subject, books] of [
    ["acme", "cleanup", ["emma", "persuasion"]],
    ["rival", "rival-bot", ["secret"]],
  ]) {
    await operator.create(`publishers/${org}`);
    const own = sceneOn(server, await tenants.of(org, subject));
    await own.lose(...books.map((id) => `publishers/${org}/books/${id}`));
  }
  const [theirs] = (await operator.get("trash")).results;

  const { page, press, confirm, sees, rows, signIn, expectAccessible } = await openConsole(
    server.httpUrl,
  );
  await signIn(await tenants.of(undefined));
  await sees("The token names no tenant");
  await signIn(await tenants.of("acme"));
  await sees("2 deletions in the trash");
  expect(await page.locator("header .tenant").textContent()).toBe("The trash of publishers/acme");
  expect(await rows()).toEqual(["publishers/acme/books/emma", "publishers/acme/books/persuasion"]);
  expect(await page.content()).not.toMatch(/rival|secret|former|staff/);
  await expectAccessible();

  await press("Restore all 2…");
  await confirm("Restore 2");
  await sees("Restored 2 deletions");
  expect(await operator.trashed()).toEqual([
    "publishers/acme",
    "publishers/acme/books/former",
    "publishers/rival/books/secret",
  ]);

  await page.goto(`${server.httpUrl}/console?entry=${theirs.path.split("/")[1]}`);
  await sees("This is no longer in the trash");
  expect(await page.content()).not.toMatch(/rival|secret/);
});
