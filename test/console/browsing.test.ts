/** Finding things, as whom, and on which API. */

import { createServer, request } from "node:http";
import { describe, expect, test } from "vitest";
import { newIssuer } from "../support/issuer.js";
import { listen } from "../support/loopback.js";
import { sceneOn } from "../support/scene.js";
import { servedForFile, servedForTest } from "../support/served.js";
import { projects } from "../support/server.js";
import { HOUR } from "../support/time.js";
import { openConsole } from "./browser.js";

const MARKUP = `<img src=x onerror="document.title='hit'"><script>alert(1)</script>`;
const AWKWARD_NAME = `<b>x</b>" || true || "\\`;

const issuer = await newIssuer();
const server = await servedForFile(issuer.settings);
const admin = await issuer.as("admin");
const byAdmin = sceneOn(server, admin);
await byAdmin.create("publishers/acme", { description: MARKUP });
await byAdmin.create("publishers/acme/books/kept", { title: MARKUP });
await byAdmin.create("publishers/acme/books/kept/editions/first", { display_name: "First" });
await byAdmin.lose("publishers/acme/books/early");
server.advanceClock(HOUR);
await byAdmin.remove("publishers/acme?force=true");
await byAdmin.create("publishers/acme");
server.advanceClock(HOUR);
await sceneOn(server, await issuer.as(AWKWARD_NAME)).lose("publishers/acme-2");

async function openAs(caller, url = server.consoleUrl) {
  const tab = await openConsole(url);
  await tab.signIn(caller);
  return tab;
}

describe("under access control", () => {
  test("a token is asked for until one will do, and is kept only in the tab", async () => {
    const { page, sees, press, signIn, expectAccessible } = await openConsole(server.consoleUrl);
    const urls = [];
    page.on("request", (sent) => urls.push(sent.url()));
    await signIn({ headers: { authorization: "nonsense" } });
    await sees("The server refused the token.");
    await signIn(await issuer.as("reader", ["read", "write", "purge"]));
    await sees("The token of reader lacks the scope bookstore.restore.");
    await expectAccessible();
    await signIn(admin);
    await page.reload();
    await sees("3 deletions in the trash");

    const token = admin.headers.authorization.replace("Bearer ", "");
    expect([page.url(), ...urls].join()).not.toContain(token);
    expect(await page.context().storageState()).toEqual({ cookies: [], origins: [] });
    await press("Forget token");
    await sees("This trash needs a token");
    expect(await page.evaluate("JSON.stringify(sessionStorage)")).not.toContain(token);
  });

  test("a token with only restore is offered no erasure and no live resource", async () => {
    const { page, press, sees } = await openAs(await issuer.as("rescuer", ["restore"]));
    await press("ID in use");
    await sees("To compare them you need the scope bookstore.read.");
    expect(await page.getByText("Extend…").count()).toBe(2);
    expect(await page.getByText("Erase…").count()).toBe(0);
  });
});

test("markup is text in the table, the fields and the tree", async () => {
  const { page, dialog, press, sees, expectAccessible } = await openAs(admin);
  await press("publishers/acme");
  await dialog.getByText("books/kept").click();
  await sees("editions/first");
  expect(await page.getByText(MARKUP, { exact: true }).count()).toBe(4);
  expect(await page.locator("main img, main script").count()).toBe(0);
  await expectAccessible();
});

test("each filter narrows the table, and its link shows a colleague the same", async () => {
  const { page, rows, press, sees } = await openAs(admin);
  await page.getByLabel("Deleted by").selectOption({ label: `${AWKWARD_NAME} (1)` });
  await expect.poll(rows).toEqual(["publishers/acme-2"]);
  await page.goBack();
  await page.getByLabel("At or under path").fill("publishers/ac");
  await press("Find paths that start like this");
  await sees("3 deletions match");
  await page.getByLabel("At or under path").fill("publishers/acme");
  await expect.poll(rows).toEqual(["publishers/acme", "publishers/acme/books/early"]);
  await page.getByRole("combobox", { name: "Type" }).selectOption("Books");
  await press("Deleted parent");
  await sees("1 child went with it");

  const colleague = await openAs(await issuer.as("colleague"), page.url());
  await colleague.sees("1 child went with it");
  await expect.poll(colleague.rows).toEqual(["publishers/acme/books/early"]);
});

test("a span of time is picked by dragging, or typed in the browser's zone", async () => {
  const { page, rows, press, sees } = await openAs(admin);
  const { x, y, width } = await page.getByRole("img", { name: "Deletions from" }).boundingBox();
  await page.mouse.move(x + 0.7 * width, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + 0.3 * width, y + 20);
  await page.mouse.up();
  await expect.poll(rows).toEqual(["publishers/acme"]);

  await press("Clear filters");
  await sees("3 deletions in the trash");
  const { delete_time } = (await byAdmin.get("trash")).results[1];
  const inKolkata = new Date(Date.parse(delete_time) + 5.5 * HOUR).toISOString().slice(0, 16);
  await page.getByLabel("Until").fill(inKolkata);
  await expect.poll(rows).toEqual(["publishers/acme/books/early"]);
});

test("Until takes the deletion whose time the table shows", async () => {
  const { page, rows } = await openAs(admin);
  const { delete_time } = (await byAdmin.get("trash")).results[1];
  const shown = new Date(Date.parse(delete_time) + 5.5 * HOUR).toISOString().slice(0, 19);
  const typed = shown.replace(/:00$/, "");
  await page.getByLabel("Until").fill(typed);
  await expect.poll(rows).toEqual(["publishers/acme", "publishers/acme/books/early"]);
  expect(await page.getByLabel("Until").inputValue()).toBe(typed);
});

test("while a filter is half typed, no change of all matches is offered", async () => {
  const { page, button, press, sees, expectAccessible } = await openAs(admin);
  const actions = ["Erase…", "Extend…", "Restore all 3…"];
  const offered = () => Promise.all(actions.map((name) => button(name).isEnabled()));
  await expect.poll(offered).toEqual([true, true, true]);
  await page.getByLabel("Until").pressSequentially("01012020");
  expect(await offered()).toEqual([false, false, false]);
  await page.getByLabel("At or under path").focus();
  await sees("Finish the date and the time");
  expect(await offered()).toEqual([false, false, false]);
  await expectAccessible();

  await press("Clear filters");
  await expect.poll(offered).toEqual([true, true, true]);
  expect(await page.getByLabel("Until").evaluate((input) => input.matches(":valid"))).toBe(true);
});

test("where the clocks change, a time keeps its hour, and a skipped one is flagged", async () => {
  const url = `${server.consoleUrl}?since=2026-10-25T01:10:00Z`;
  const { page, sees, signIn } = await openConsole(url, { timezoneId: "Europe/Berlin" });
  await signIn(admin);
  const field = page.getByLabel("Deleted since");
  const since = () => new URL(page.url()).searchParams.get("since");
  for (const [typed, instant] of [
    ["2026-10-25T02:11", "2026-10-25T01:11"],
    ["2026-10-25T02:59", "2026-10-25T01:59"],
    ["2026-10-25T01:59", "2026-10-24T23:59"],
    ["2026-10-25T02:59", "2026-10-25T00:59"],
  ]) {
    await field.fill(typed);
    await expect.poll(since).toBe(`${instant}:00.000Z`);
  }
  await sees("The clocks repeat this time. This is the first.");
  await field.fill("2026-03-29T02:30");
  await sees("The clocks skip this time.");
  expect(since()).toBe("2026-10-25T00:59:00.000Z");
  await page.goBack();
  await expect.poll(() => field.inputValue()).toBe("2026-10-25T01:59");
  expect(await page.getByRole("alert").count()).toBe(0);
});

test("a lost connection is said, and the page recovers by itself", async () => {
  const { page, press, sees, expectAccessible } = await openAs(admin);
  await sees("3 deletions in the trash");
  await page.context().setOffline(true);
  await press("Refresh");
  await sees("The server cannot be reached.");
  await expectAccessible();
  await page.context().setOffline(false);
  await sees("Restore all 3…");
});

test("a link that has gone bad says so", async () => {
  const { page, press, sees } = await openAs(admin, `${server.consoleUrl}?since=noon&entry=gone`);
  await sees("This is no longer in the trash");
  await page.keyboard.press("Escape");
  await sees("The server cannot use this request.");
  await press("Clear filters");
  await sees("3 deletions in the trash");
});

/** Serves `target` under `/team/api`, and nothing else. */
async function behindPrefix(target) {
  const proxy = createServer((incoming, outgoing) => {
    const { method, headers, url } = incoming;
    if (!url.startsWith("/team/api/")) return outgoing.writeHead(404).end();
    const forward = request(target + url.slice("/team/api".length), { method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(forward.on("error", () => outgoing.destroy()));
  });
  return `http://127.0.0.1:${await listen(proxy)}/team/api`;
}

test.each(["/", "/console/"])("the example API is recovered at %s of a prefix", async (path) => {
  const example = await servedForTest({}, projects);
  const { create, remove, get } = sceneOn(example);
  await create("projects/moon", { display_name: "Moon shot", labels: { team: "launch" } });
  await create("projects/moon/tasks/fuel", { title: "Buy fuel" });
  await remove("projects/moon?force=true");

  const url = (await behindPrefix(example.httpUrl)) + path;
  const { press, confirm, sees } = await openConsole(url);
  await sees("1 project");
  await press("projects/moon");
  await sees("team: launch");
  await sees("tasks/fuel");
  await confirm("Restore…");
  await confirm("Restore 1");
  await sees("The trash is empty");
  expect(await get("projects/moon/tasks/fuel")).toMatchObject({ title: "Buy fuel" });
});
