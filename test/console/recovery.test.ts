/** An accident, from the first look to the last result. */

import { expect, test } from "vitest";
import { holdStores } from "../support/hold-stores.js";
import { sceneOn } from "../support/scene.js";
import { servedForTest } from "../support/served.js";
import { HOUR } from "../support/time.js";
import { openConsole } from "./browser.js";

const range = (length) => Array.from({ length }, (_, index) => index);

async function newScene() {
  const server = await servedForTest();
  return { server, ...sceneOn(server) };
}

test("a leaves-up accident is undone, and its conflict is then renamed", async () => {
  const { server, create, remove, get, lose, trashed } = await newScene();
  await lose("publishers/earlier");
  server.advanceClock(5 * HOUR);
  const levels = ["", "/books/b", "/books/b/editions/e"];
  const paths = range(8).map((n) => levels.map((rest) => `publishers/p${n}${rest}`));
  for (const [level, body] of [{}, {}, { display_name: "First" }].entries())
    await Promise.all(paths.map((tree) => create(tree[level], body)));
  for (const level of [2, 1, 0]) await Promise.all(paths.map((tree) => remove(tree[level])));
  await create("publishers/p0", { description: "The newcomer" });

  const { page, dialog, press, confirm, sees, expectAccessible } = await openConsole(
    server.httpUrl,
  );
  await sees("25 deletions in the trash");
  await sees("A burst of 24 deletions");
  await expectAccessible();
  await press("Zoom in on it");
  await sees("8 publishers · 8 books · 8 book editions");

  await press("ID in use");
  await dialog.getByRole("row", { name: "description ≠ – The newcomer" }).waitFor();
  await expectAccessible();
  await page.keyboard.press("Escape");

  await press("Restore all 24…");
  await sees("21 will come back");
  expect(await dialog.locator(".tile").allTextContents()).toEqual([
    "21 will come back",
    "1 in conflict",
    "2 blocked",
  ]);
  await expectAccessible();
  expect(await trashed()).toHaveLength(25);
  await confirm("Restore 21");
  await sees("Restored 21 deletions, and left 3 in the trash");
  await sees("3 deletions match");
  await expectAccessible();
  expect(await get(paths[7][2])).toMatchObject({ path: paths[7][2] });

  await press("Restore all 3…");
  await dialog.getByLabel("Rename").check();
  await sees("publishers/p0 → publishers/p0-restored");
  await confirm("Restore 3");
  await sees("Nothing in the trash matches");
  expect(await trashed()).toEqual(["publishers/earlier"]);
  expect(await get("publishers/p0")).toMatchObject({ description: "The newcomer" });
  expect(await get("publishers/p0-restored/books/b/editions/e")).toHaveProperty("uid");
});

/** A restore that has brought back a publisher, and cannot get on with an item until `release`. */
async function stalledRestore() {
  const scene = await newScene();
  await scene.create("stores/s", { name: "Shop" });
  await scene.loseWith("stores/s/items/i", { condition: "good", book: "publishers/p/books/b" });
  await scene.lose("publishers/p");
  const tab = await openConsole(scene.server.consoleUrl);
  await tab.press("Restore all 2…");
  await tab.sees("2 will come back");
  const release = await holdStores(scene.server.mongodbUri);
  await tab.confirm("Restore 2");
  await tab.sees("1 of 2");
  return { ...scene, ...tab, release };
}

test("a reload during a restore finds it again, and so does another tab", async () => {
  const { server, page, sees, expectAccessible, release, trashed } = await stalledRestore();
  await page.reload();
  await sees("Restoring 2 deletions…");
  await expectAccessible();
  const other = await openConsole(server.consoleUrl);
  await other.sees("Restoring 2 deletions…");

  await release();
  await sees("Restored 2 deletions");
  await other.sees("The trash is empty");
  expect(await trashed()).toEqual([]);
  await page.reload();
  await sees("Restored 2 deletions");
  await expectAccessible();
});

test("a cancelled restore says how far it came", async () => {
  const { press, sees, release, trashed } = await stalledRestore();
  await press("Cancel");
  await sees("Stopped with 1 deletion restored");
  await sees("It did not reach 1 deletion");
  await release();
  expect(await trashed()).toEqual(["stores/s/items/i"]);
});

test("an erasure wants its count typed, and spares later deletions", async () => {
  const { server, create, lose, remove, trashed } = await newScene();
  await create("publishers/p");
  await lose("publishers/p/books/b");
  await remove("publishers/p");
  const type = "type=bookstore.example.com/publisher";
  const { page, button, press, confirm, sees, expectAccessible } = await openConsole(
    `${server.consoleUrl}?${type}`,
  );
  await press("Erase…");
  await page.getByLabel("Type 2 to confirm").fill("1");
  expect(await button("Erase 2 for good").isDisabled()).toBe(true);
  await expectAccessible();
  await lose("publishers/later");
  await page.getByLabel("Type 2 to confirm").fill("2");
  await confirm("Erase 2 for good");
  await sees("Erased 2 deletions");
  expect(await trashed()).toEqual(["publishers/later"]);
});

test("a deletion stamped in the future is restored, and a later one is spared", async () => {
  const { server, lose, trashed } = await newScene();
  server.advanceClock(5 * HOUR);
  await lose("publishers/ahead");
  server.advanceClock(-5 * HOUR);
  const { press, confirm, sees } = await openConsole(server.consoleUrl);
  await sees("Restore all 1…");
  await lose("publishers/later");
  await press("Restore all 1…");
  await confirm("Restore 1");
  await sees("Restored 1 deletion");
  expect(await trashed()).toEqual(["publishers/later"]);
});

test("a swap that would now displace more than its preview said is shown again", async () => {
  const { server, create, get, loseWith } = await newScene();
  for (const id of ["a", "b"]) await loseWith(`publishers/${id}`, { description: "Old" });
  await create("publishers/a", { description: "New" });
  const { dialog, press, confirm, sees } = await openConsole(server.consoleUrl);
  await press("Restore all 2…");
  await dialog.getByLabel("Swap").check();
  await sees("1 live resource will go to the trash");
  await create("publishers/b", { description: "New" });
  await confirm("Restore 2");
  await sees("2 live resources will go to the trash");
  await sees("nothing was done");
  expect(await get("publishers/a")).toMatchObject({ description: "New" });
  await confirm("Restore 2");
  await sees("2 live resources went to the trash");
  expect(await get("publishers/b")).toMatchObject({ description: "Old" });
});

test("a start whose answer was lost can be sent again, and happens once", async () => {
  const { server, get, lose } = await newScene();
  await lose("publishers/p");
  const { page, press, confirm, sees } = await openConsole(server.consoleUrl);
  await press("Restore all 1…");
  await sees("1 will come back");
  const loseAnswer = (route) => route.fetch().then(() => route.abort());
  await page.route("**/trash:restore", loseAnswer, { times: 1 });
  await confirm("Restore 1");
  await sees("It is safe to press the button again");
  await confirm("Restore 1");
  await sees("Restored 1 deletion");
  expect((await get("operations")).operations).toHaveLength(1);
});

test("the keyboard alone extends a selection, at 400 px", async () => {
  const { server, get, lose } = await newScene();
  for (const id of ["a", "b"]) await lose(`publishers/${id}`);
  const { page, sees, expectAccessible } = await openConsole(server.consoleUrl, {
    viewport: { width: 400, height: 800 },
  });
  const focused = () =>
    page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent");
  async function tabTo(name, key = "Tab") {
    for (let presses = 0; presses < 40 && (await focused()) !== name; presses++)
      await page.keyboard.press(key);
    expect(await focused()).toBe(name);
  }
  await sees("Restore all 2…");
  await expectAccessible();
  await tabTo("Select publishers/a");
  await page.keyboard.press("Space");
  await tabTo("Extend…", "Shift+Tab");
  await page.keyboard.press("Enter");
  await sees("1 deletion will be kept until");
  await page.keyboard.press("Escape");
  await expect.poll(focused).toBe("Extend…");
  await page.keyboard.press("Enter");
  await sees("1 deletion will be kept until");
  await expectAccessible();
  await tabTo("Extend 1");
  await page.keyboard.press("Enter");
  await sees("Extended 1 deletion");
  const days = ({ delete_time, expire_time }) =>
    Math.floor((Date.parse(expire_time) - Date.parse(delete_time)) / (24 * HOUR));
  expect((await get("trash")).results.map(days)).toEqual([30, 90]);
});

test("the largest selection is restored, and a larger one is turned down", async () => {
  const { server, lose, trashed } = await newScene();
  await Promise.all(range(171).map((n) => lose(`publishers/p${n}`)));
  const { page, button, press, confirm, sees } = await openConsole(server.consoleUrl);
  for (const first of [1, 51, 101, 151]) {
    await sees(`${first}–${Math.min(first + 49, 171)} of 171`);
    await page.getByLabel("Select this page").check();
    if (first < 151) await press("Older");
  }
  await sees("at most 170 selected");
  expect(await button("Restore 171 selected…").isDisabled()).toBe(true);
  await page.getByRole("checkbox").last().uncheck();
  await press("Restore 170 selected…");
  await confirm("Restore 170");
  await sees("Restored 170 deletions");
  expect(await trashed()).toHaveLength(1);
});
