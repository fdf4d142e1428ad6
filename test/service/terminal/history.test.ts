/** `history`, `undo` and `trash find`. */

import { expect, onTestFinished, test } from "vitest";
import { newId } from "../../support/driver/paths.js";
import { newIssuer } from "../../support/issuer.js";
import { sceneOn } from "../../support/scene.js";
import { servedForFile } from "../../support/served.js";
import { refusal, startLibrary } from "../own-code/library.js";
import { jsonLines, suggested, trash } from "./host.js";

const issuer = await newIssuer();
const server = await servedForFile(issuer.settings);
const [script, editor] = [await issuer.as("script"), await issuer.as("editor")];
const env = { BOOKSTORE_TOKEN: editor.headers.authorization };
const run = (args, options) => trash(server.httpUrl, args, { env, ...options });
const scene = sceneOn(server, editor);

/** A script zeroes two prices, and the editor then sets the second. */
async function accident() {
  const root = (await scene.create(`publishers/${newId()}`)).path;
  const books = ["a", "b"].map((id) => `${root}/books/${id}`);
  for (const path of books) await scene.create(path, { title: "Emma", price: 10 });
  for (const path of books)
    await sceneOn(server, script).update(path, { price: 0, title: "\x1b[2J" });
  await scene.update(books[1], { price: 12 });
  const prices = () => Promise.all(books.map(async (path) => (await scene.get(path)).price));
  return { root, books, prices };
}

test("the history is a table, and one resource's has its values", async () => {
  const { root, books } = await accident();
  const table = await run(`history --under ${root} --by script --kind update --field price`);
  expect(table.stderr).toMatch(
    /Matches +2 changes: 2 updates\nTo +books \(2\)\nFields +.*price \(2\)/,
  );
  expect(table.stdout).toMatch(
    new RegExp(`^PATH +KIND +WHAT.*\\n${books[1]} +update +.*price.* script +history/`),
  );

  const { stdout } = await run(`history ${books[1]}`);
  expect(stdout).toMatch(
    /update \S+ by editor\n +price +0 → 12\n.*by script.*title +"Emma" → "\\u001b\[2J".*create/s,
  );
  expect(jsonLines(await run(`history ${books[1]} --json`))).toHaveLength(3);
});

test("a resource's story goes back through its moves", async () => {
  const [from, to] = [newId(), newId()].map((id) => `stores/${id}`);
  for (const path of [from, to]) await scene.create(path, { name: "Corner" });
  await scene.create(`${from}/items/a`, { condition: "new" });
  await server.rest("MoveItem", { path: `${from}/items/a`, target_store: to }, editor);
  const kinds = async (args) =>
    jsonLines(await run(`history ${args} --json`)).map(({ kind }) => kind);
  expect(await kinds(`${to}/items/a`)).toEqual(["MOVE", "CREATE"]);
  expect(await kinds(`--under ${from} --type item`)).toEqual(["MOVE", "CREATE"]);
});

test("an undo previews, asks, names its conflicts, and suggests commands that work", async () => {
  const { root, books, prices } = await accident();
  const which = `undo --by script --under ${root}`;
  expect(await run(`${which} --dry-run`)).toMatchObject({
    code: 2,
    stdout: expect.stringContaining("Will undo 1 change."),
  });
  expect((await run(which)).stderr).toContain("Add --yes");
  expect((await run(which, { columns: 100, reply: async () => "n\n" })).code).toBe(1);
  expect(await prices()).toEqual([0, 12]);

  const { code, stdout } = await run(`${which} --yes`);
  expect([code, await prices()]).toEqual([2, [10, 12]]);
  expect(stdout).toMatch(new RegExp(`${books[1]} +A later change by "editor" has set price.`));
  const overwrite = await run(`${suggested(stdout.split("To take")[0])} --yes`);
  expect([overwrite.code, await prices()]).toEqual([0, [10, 10]]);
  expect((await run(`${suggested(overwrite.stdout)} --yes`)).code).toBe(0);
  expect(await prices()).toEqual([10, 12]);
});

test("the preview of one change shows its values, and its undo keeps the others", async () => {
  const { books, prices } = await accident();
  const [latest] = jsonLines(await run(`history ${books[1]} --json`));
  expect((await run(`undo ${latest.path} --yes`)).stderr).toContain("price: 0 → 12");
  expect(await prices()).toEqual([0, 0]);
});

test("it says where the history begins, if that is after the time asked for", async () => {
  expect((await run("history --since 2d --limit 1")).stderr).toMatch(/History +begins at/);
  expect((await run("history --since 0s")).stderr).not.toMatch(/begins/);
});

test.for([
  ["undo --yes", "Say what to undo"],
  ["undo --kind rename", "must be one of: create, update"],
  ["undo publishers", "is a collection"],
  [["undo", "--field", ""], "--field is empty"],
  [["history", "--filter", "actor == script"], "single quotes"],
])("%s is refused", async ([args, why]) => {
  expect(await run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining(why) });
});

test("find leads from a title to the entries that bring it back", async () => {
  const root = (await scene.create(`publishers/${newId()}`)).path;
  const { path } = await scene.create(`${root}/books/1`, { title: "The Salt Road" });
  await scene.create(`${path}/editions/1`, { display_name: "Pocket Ëdition" });
  await scene.remove(`${path}?force=true`);
  await scene.remove(root);
  const { stdout, stderr } = await run("find ëDITION pocket");
  expect(stdout).toMatch(new RegExp(`${path}/editions/1 +Pocket Ëdition +book-edition +${path} `));
  await run(`${suggested(stderr)} --yes`);
  expect((await scene.get(`${path}/editions/1`)).display_name).toBe("Pocket Ëdition");
  expect(await run("find pocket")).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("Nothing in the trash"),
  });
});

test("a restore and an erasure name what a rule refused", async () => {
  const library = await startLibrary({}, {}, onTestFinished);
  const { call, newShelf, addBook } = library.over("rest");
  const shelf = await newShelf();
  await call("DeleteBook", { path: (await addBook(shelf, "a")).path });
  library.setHook(shelf, () => Promise.reject(refusal()));
  for (const verb of ["restore", "erase"]) {
    const { code, stdout, stderr } = await trash(library.httpUrl, `${verb} --all --yes`);
    expect([code, stdout]).toEqual([2, expect.stringMatching(/books\/a +The rule says no/)]);
    expect(stdout + stderr).not.toContain("--on-conflict");
  }
});
