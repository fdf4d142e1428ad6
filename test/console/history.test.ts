import { expect, test } from "vitest";
import { newIssuer } from "../support/issuer.js";
import { sceneOn } from "../support/scene.js";
import { servedForTest } from "../support/served.js";
import { MINUTE } from "../support/time.js";
import { openConsole } from "./browser.js";

const issuer = await newIssuer();
const [script, editor] = [await issuer.as("script"), await issuer.as("editor")];
const BOOKS = ["emma", "dune", "kim"].map((id) => `publishers/acme/books/${id}`);
const MARKUP = "<img src=x onerror=alert(1)>";

/** A script zeroes the prices, and makes and deletes a little. The editor then sets one price. */
async function accident() {
  const server = await servedForTest(issuer.settings);
  const [honest, wrong] = [sceneOn(server, editor), sceneOn(server, script)];
  await honest.create("publishers/acme");
  for (const path of BOOKS) await honest.create(path, { title: "A Winter Atlas", price: 1800 });
  server.advanceClock(20 * MINUTE);
  for (const path of BOOKS) await wrong.update(path, { price: 0, title: MARKUP });
  await wrong.create("publishers/junk");
  await wrong.remove(BOOKS[2]);
  server.advanceClock(5 * MINUTE);
  await honest.update(BOOKS[1], { price: 1200 });
  const prices = () => Promise.all(BOOKS.map(async (path) => (await honest.get(path)).price));
  return { ...server, honest, prices };
}

test.for([1280, 390])(
  "one caller's changes are found, previewed, undone and redone at %d px",
  async (width) => {
    const { httpUrl, prices, honest } = await accident();
    const { page, dialog, button, press, confirm, sees, signIn, expectAccessible } =
      await openConsole(httpUrl, {
        viewport: { width, height: 800 },
      });
    await signIn(editor);
    await press("History");
    await sees("10 changes in the history");
    expect(await button("Undo all…").isDisabled()).toBe(true);
    expect(await page.locator(".timeline [data-kind]").count()).toBeGreaterThan(3);
    await sees(MARKUP);
    await expectAccessible();

    await page.getByLabel("Changed by").selectOption("script (5)");
    await press("Undo all 5…");
    await sees('A later change by "editor" has set price.');
    await expectAccessible();
    await dialog.getByLabel("Overwrite").check();
    await button("Undo 5", dialog).waitFor();
    await dialog.getByLabel("Skip").check();
    await confirm("Undo 4");
    await sees("Undid 4 changes, and left 1");
    expect([await prices(), await honest.trashed()]).toEqual([
      [1800, 1200, 1800],
      ["publishers/junk"],
    ]);
    await expectAccessible();

    await press("See what this undo changed, or take it back");
    await sees("Only what one operation did");
    await press("Undo all 5…");
    await confirm("Undo 5");
    await sees("Undid 5 changes");
    expect(await honest.trashed()).toEqual([BOOKS[2]]);
  },
);

test("a change shows its values, and leads to its resource's story", async () => {
  const { httpUrl, honest } = await accident();
  const { page, dialog, press, confirm, sees, rows, signIn, expectAccessible } = await openConsole(
    `${httpUrl}/console?view=history&field=title&since=2020-01-01T00:00:00Z`,
  );
  await signIn(editor);
  await sees("3 changes match");
  await sees("The history begins at");
  await press(BOOKS[1]);
  await dialog.getByRole("row", { name: "price 1800 0" }).waitFor();
  await expectAccessible();
  await confirm("Every change of this resource");
  await sees("Only the story of one resource");
  await expect.poll(rows).toEqual(Array(3).fill(BOOKS[1]));
  await expectAccessible();

  await page.getByRole("checkbox").nth(1).check();
  await press("Undo 1 selected…");
  await confirm("Undo 1");
  await sees("Undid 1 change");
  expect((await honest.get(BOOKS[1])).price).toBe(0);
  await page.goto(`${httpUrl}/console?change=absent`);
  await sees("This is no longer in the history");
});

test("the search finds a book inside its publisher, and leads to the entry", async () => {
  const server = await servedForTest();
  const scene = sceneOn(server);
  await scene.create("publishers/acme");
  await scene.create(BOOKS[0], { title: "The Salt Road" });
  await scene.remove("publishers/acme?force=true");
  const { page, press, confirm, sees, expectAccessible } = await openConsole(server.httpUrl);
  async function find(text) {
    await page.getByLabel("Find in the trash").fill(text);
    await page.keyboard.press("Enter");
  }
  await find("pepper");
  await sees("Nothing in the trash has these words");
  await find("SALT");
  await sees("with publishers/acme");
  await expectAccessible();
  await press("Open its entry");
  await confirm("Restore…");
  await confirm("Restore 1");
  await sees("Restored 1 deletion");
  expect((await scene.get(BOOKS[0])).title).toBe("The Salt Road");
});

test("a search that stopped early says so, and goes on", async () => {
  const server = await servedForTest();
  await sceneOn(server).lose("publishers/salt-a");
  const { page, press, sees } = await openConsole(server.httpUrl);
  const json = { results: [], next_page_token: "more", stopped_early: true };
  await page.route(/trash:search/, (route) => route.fulfill({ json }), { times: 1 });
  await page.goto(`${server.httpUrl}/console?find=salt`);
  await sees("The search stopped early.");
  await page.route(/page_token=more/, (route) =>
    route.continue({ url: route.request().url().replace("more", "") }),
  );
  await press("Search on");
  await sees("1 found");
});

test("the history says why it is absent, or cannot be changed", async () => {
  const server = await servedForTest(issuer.settings);
  await sceneOn(server, editor).create("publishers/acme");
  const { press, sees, signIn } = await openConsole(`${server.httpUrl}/console?view=history`);
  await signIn(await issuer.as("viewer", ["read", "restore"]));
  await sees("To undo, you need the scope bookstore.write");
  await press("Forget token");
  await signIn(await issuer.as("viewer", ["restore"]));
  await sees(/bookstore.read/);

  const off = await servedForTest({ history: "0s" });
  const other = await openConsole(`${off.httpUrl}/console?view=history`);
  await other.sees("This server runs with --history 0s.");
  await other.expectAccessible();
});
