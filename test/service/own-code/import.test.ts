/** Where an import meets the API's own rules. */

import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { transfersOf } from "../transfer/commands.js";
import { refusal, startLibrary } from "./library.js";

const rules = {
  book: {
    async beforeWrite({ after, caller, tx }) {
      after.creator = caller.id;
      const [sequelTo] = after.tags;
      if (sequelTo && !(await tx.get(after.path.replace(/[^/]+$/, sequelTo)))) throw refusal();
      after.slug = after.slug.toLowerCase();
    },
  },
};
const library = await startLibrary({}, { rules });
const { call, books } = library.over("grpc");
const { exported, imported } = transfersOf(library.definition);

test("hooks apply, in whichever order the lines need, and output-only values are kept", async () => {
  const file = [
    { path: "shelves/a" },
    {
      path: "shelves/a/books/a",
      slug: "UPPER",
      tags: ["z"],
      creator: "founder",
      uid: randomUUID(),
    },
    { path: "shelves/a/books/a/notes/n" },
    { path: "shelves/a/books/b", tags: ["absent"] },
    { path: "shelves/a/books/b/notes/n" },
    { path: "shelves/a/books/z" },
  ];
  const refused = /^line 4: shelves\/a\/books\/b was refused: The rule says no/;
  const first = await imported(library, file);
  expect(first).toMatchObject({ code: 2, stdout: expect.stringMatching(refused) });
  expect(first.stdout).toMatch(/Imported 4 lines.\nLeft out 1 line named above, and 1 under/);
  expect(await books("shelves/a")).toMatchObject([
    { slug: "upper", creator: "founder" },
    { creator: "import" },
  ]);
  expect((await imported(library, file)).stdout).toMatch(/Imported 0 lines.\nPassed over 4/);
});

test("the proto's rules and unique fields are checked before anything is written", async () => {
  const book = (id, fields) => ({ path: `shelves/b/books/${id}`, ...fields });
  const broken = await imported(library, [{ path: "shelves/b" }, book("a", { pages: -1 })]);
  expect(broken.stderr).toMatch(/^line 2: pages/);
  const twice = await imported(library, [
    { path: "shelves/b" },
    book("a", { slug: "s" }),
    book("b", { slug: "s" }),
  ]);
  expect(twice.stderr).toMatch(/^line 3: slug must be unique, and line 2/);

  await imported(library, [{ path: "shelves/b" }, book("a", { slug: "s" })]);
  expect(await imported(library, [book("b", { slug: "s" })])).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/same slug/),
  });
});

test("input-only values are left out unless they are asked for, and it says so", async () => {
  await call("CreateShelf", { id: "c" });
  await call("CreateBook", { parent: "shelves/c", id: "a", book: { secret: "hunter2" } });
  const plain = await exported(library, { under: "shelves/c" });
  expect(plain.stdout).not.toContain("hunter2");
  expect(plain.stderr).toMatch(/left out: book.secret. --input-only/);
  expect((await exported(library, { under: "shelves/c", inputOnly: true })).stdout).toContain(
    "hunter2",
  );
  expect((await imported(library, plain.stdout)).code).toBe(0);
});

test("a unique value holds under a deletion too", async () => {
  const shelf = "deleted-shelves/d.0000000000000000";
  await imported(library, [{ path: shelf }, { path: `${shelf}/books/a`, slug: "s" }]);
  const { code, stdout } = await imported(library, [{ path: `${shelf}/books/b`, slug: "s" }]);
  expect([code, stdout]).toEqual([2, expect.stringContaining("same slug")]);
});

test("a hook that throws is named with its line and its stack", async () => {
  const broken = { shelf: { beforeWrite: ({ after }) => after.theme.nothing.more } };
  const failing = transfersOf({ ...library.definition, rules: broken }).imported(library, [
    { path: "shelves/e" },
  ]);
  await expect(failing).rejects.toThrow(
    /^line 1: shelves\/e: rules.shelf.beforeWrite failed. TypeError.*import.test/s,
  );
});
