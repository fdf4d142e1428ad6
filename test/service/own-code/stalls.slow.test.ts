/** Code that waits or never ends holds up no other call. */

import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { eventually } from "../../support/time.js";
import { startLibrary, under } from "./library.js";

const server = await startLibrary();
const { call, tries, newShelf, addBook, books, write, read, sweep } = server.over("grpc");
const range = (length) => Array.from({ length }, (_, index) => index);
const SOON = { timeoutMs: 4000 };

/** Creates books for as long as `work` is under way, and gives how many that were. */
async function meanwhile(shelf, work) {
  let isDone = false;
  const ending = work.finally(() => {
    isDone = true;
  });
  let count = 0;
  const creator = async () => {
    for (; !isDone; count++) await addBook(shelf, "");
  };
  await Promise.all([ending, creator(), creator()]);
  return count;
}

test.concurrent.each([
  ["never returns", () => new Promise(() => {})],
  [
    "writes, and then never returns",
    async ({ tx, after }) => {
      await tx.create(`${after.path.split("/books")[0]}-2`);
      await tx.count("shelves");
      await new Promise(() => {});
    },
  ],
  [
    "reads for ever, whatever it is told",
    async ({ tx, after }) => {
      for (;;) await tx.get(after.path).catch(() => {});
    },
  ],
])("a hook that %s ends at its own call's deadline", async (_, hook) => {
  const [shelf, other] = await Promise.all([newShelf(hook), newShelf()]);
  const stuck = Promise.all(range(3).map(() => tries("CreateBook", { parent: shelf }, SOON)));
  // Held up, each of the two would get no further than its first.
  expect(await meanwhile(other, stuck)).toBeGreaterThan(2);
  expect((await stuck).map(({ code }) => code)).toEqual(Array(3).fill("DEADLINE_EXCEEDED"));
  const msg = "rules.book.beforeWrite did not finish by the call's deadline; nothing was changed.";
  expect(server.logs).toContainEqual(expect.objectContaining({ msg }));
  expect(await books(shelf)).toEqual([]);
  expect((await tries("GetShelf", { path: `${shelf}-2` })).code).toBe("NOT_FOUND");
});

test("others are answered while a hook waits, even on its own shelf", async () => {
  let open: unknown;
  const gate = new Promise((resolve) => {
    open = resolve;
  });
  let arrivals = 0;
  const shelf = await newShelf(({ after }) => after.slug === "slow" && ++arrivals && gate);
  const slow = addBook(shelf, "slow", { slug: "slow" });
  await eventually(() => expect(arrivals).toBeGreaterThan(0));
  await addBook(shelf, "quick");
  open();
  await slow;
  expect(await books(shelf)).toHaveLength(2);
});

test("slow writes get through on a shelf that is never quiet, each of them once", async () => {
  const shelf = await newShelf();
  const deposit = async ({ tx }) => {
    const { balance } = await tx.get(shelf);
    await sleep(50);
    await tx.update(shelf, { balance: balance + 1 });
  };
  const deposits = Promise.all(range(6).map(() => write(deposit)));
  await meanwhile(shelf, deposits);
  expect((await deposits).map(({ code }) => code)).toEqual(Array(6).fill("OK"));
  expect((await call("GetShelf", { path: shelf })).balance).toBe(6);
});

test("a restore goes on in short steps past a slow hook", async () => {
  const shelf = await newShelf();
  const made = await Promise.all(range(5).map((n) => addBook(shelf, `b${n}`)));
  await Promise.all(made.map(({ path }) => call("DeleteBook", { path })));
  server.setHook(shelf, () => sleep(600));
  const { response, metadata } = await sweep("RestoreTrash", { filter: under(shelf) });
  expect([response.restored_count, metadata.processed_count]).toEqual([5, 5]);
  expect(await books(shelf)).toEqual(made);
});

test("reads that never return take no place from a List", async () => {
  const shelf = await newShelf();
  const forEver = ({ tx }) => tx.get(shelf).then(() => new Promise(() => {}));
  const stuck = Promise.all(range(40).map(() => read(forEver, SOON)));
  const first = await Promise.race([stuck, call("ListBooks", { parent: shelf, filter: "true" })]);
  expect(first.results).toEqual([]);
  expect(new Set((await stuck).map(({ code }) => code))).toEqual(new Set(["DEADLINE_EXCEEDED"]));
});

test("a tx that is kept past its call does nothing", async () => {
  const shelf = await newShelf();
  let kept: unknown;
  await write(({ tx }) => {
    kept = tx;
  });
  void kept.update(shelf, { balance: 5 });
  await addBook(shelf, "a");
  expect((await call("GetShelf", { path: shelf })).balance).toBe(0);
});
