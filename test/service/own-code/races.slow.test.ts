/** Two instances, and callers who race to break a quota, a unique value and a sum. */

import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { ClaimingView } from "../../../src/store/rows/claims.js";
import { newId } from "../../support/driver/paths.js";
import { refusal, startLibrary, under } from "./library.js";

const CALLS = Number(process.env.RACE_CALLS ?? 40);
const CALLERS = 8;
/** Of books with one tag, across all shelves; and of the pages of a group of shelves. */
const MAX_BOOKS = 4;
const MAX_PAGES = 9;
const BALANCE = 100;

/** A book's tags are the shelves of its group, so that its rules read trees which it does not write. */
async function beforeWrite({ kind, before, after, tx }) {
  if (!after) return;
  if (
    !before &&
    (await tx.count("shelves/-/books", { filter: inGroup(after.tags) })) >= MAX_BOOKS
  ) {
    throw refusal("OVER_QUOTA");
  }
  if (kind === "MOVE") return;
  const lists = await Promise.all(after.tags.map((shelf) => tx.list(`${shelf}/books`)));
  const others = lists.flat().filter(({ path }) => path !== after.path);
  if (sum([after, ...others], "pages") > MAX_PAGES) throw refusal("OVER_QUOTA");
}

const inGroup = ([first]) => `"${first}" in tags`;
const sum = (resources, field) => resources.reduce((total, one) => total + one[field], 0);

async function transfer({ request, tx }) {
  const [from, to] = await Promise.all(request.words.map((path) => tx.get(path)));
  await tx.update(from.path, { balance: from.balance - 7 });
  await tx.update(to.path, { balance: (await tx.get(to.path)).balance + 7 });
}

/** One snapshot of a group. */
async function breaches(api, shelves) {
  const { body } = await api.read(async ({ tx }) => {
    const lists = await Promise.all(shelves.map((shelf) => tx.list(`${shelf}/books`)));
    const tops = await Promise.all(shelves.map((shelf) => tx.get(shelf)));
    const hasTwins = (values) =>
      new Set(values.filter(Boolean)).size < values.filter(Boolean).length;
    const found = {
      count: lists.flat().length > MAX_BOOKS,
      pages: sum(lists.flat(), "pages") > MAX_PAGES,
      slug: lists.some((list) => hasTwins(list.map(({ slug }) => slug))),
      theme: hasTwins(tops.map(({ theme }) => theme)),
      balance: sum(tops, "balance") !== BALANCE * shelves.length,
    };
    return {
      text: Object.keys(found)
        .filter((name) => found[name])
        .join(),
    };
  });
  return body.text;
}

const STEPS = {
  Create: ({ call }, { shelf, id, book }) => call("CreateBook", { parent: shelf, id, book }),
  Update: ({ call }, { path, book }) => call("UpdateBook", { path, book }),
  Rollback: ({ call }, { path }) => call("RollbackBook", { path: `${path}/revisions/1` }),
  Move: ({ call }, { path, other }) => call("MoveBook", { path, target: other }),
  Delete: ({ call }, { path }) => call("DeleteBook", { path }),
  Undelete: ({ call }, { shelf, id }) =>
    call("UndeleteDeletedBook", { path: `${shelf}/deleted-books/${id}` }),
  Bulk: ({ call }, { shelf }) =>
    call("BulkUndeleteDeletedBooks", { parent: shelf, filter: "true" }),
  Restore: ({ call }, { shelf, other }) =>
    call("RestoreTrash", { filter: `${under(shelf)} || ${under(other)}`, on_conflict: "SWAP" }),
  Theme: ({ call }, { shelf, book }) =>
    call("UpdateShelf", { path: shelf, shelf: { theme: book.tags[0] + book.slug } }),
  Transfer: ({ call, name }, { shelf, other }) => call("Write", { name, words: [shelf, other] }),
};

const steps = fc.record({
  name: fc.constantFrom(...Object.keys(STEPS), "Create", "Update", "Delete"),
  at: fc.nat(2),
  id: fc.constantFrom("a", "b"),
  slug: fc.constantFrom("x", "y", "z"),
  pages: fc.integer({ min: 1, max: 4 }),
});

async function newPair(whenDone) {
  const code = { rules: { book: { beforeWrite } } };
  const first = await startLibrary({}, code, whenDone);
  return [first, await startLibrary({ mongodbUri: first.mongodbUri }, code, whenDone)];
}

async function newGroup(api, size) {
  const create = () => api.call("CreateShelf", { id: newId(), shelf: { balance: BALANCE } });
  return (await Promise.all(Array.from({ length: size }, create))).map(({ path }) => path);
}

const servers = await newPair();
const apis = servers.map((server, index) => server.over(index === 0 ? "grpc" : "rest"));

test("no rule is ever broken, whichever door the callers take", async () => {
  const shelves = await newGroup(apis[0], 3);
  const outcomes = new Set();
  async function caller(index) {
    const api = apis[index % 2];
    const name = servers[index % 2].register(transfer);
    for (const step of fc.sample(steps, { seed: index, numRuns: CALLS, unbiased: true })) {
      const { at, id, slug, pages } = step;
      const [shelf, other] = [shelves[at], shelves[(at + 1) % 3]];
      const given = {
        shelf,
        other,
        id,
        path: `${shelf}/books/${id}`,
        book: { slug, pages, tags: shelves },
      };
      const { reason = "OK", body } = await STEPS[step.name]({ call: api.tries, name }, given);
      if (body.done === false) await api.call("WaitOperation", { path: body.path });
      outcomes.add(`${step.name} ${reason}`).add(reason);
      if (reason === "OK") expect(await breaches(api, shelves), step.name).toBe("");
    }
  }
  await Promise.all(Array.from({ length: CALLERS }, (_, index) => caller(index)));
  const expected = ["Create", "Update", "Delete", "Bulk", "Restore", "Transfer"].map(
    (one) => `${one} OK`,
  );
  expect([...outcomes]).toEqual(
    expect.arrayContaining([...expected, "OVER_QUOTA", "DUPLICATE_VALUE"]),
  );
  for (const reason of ["INTERNAL", "DEADLINE_EXCEEDED", "DATABASE_UNAVAILABLE"]) {
    expect(outcomes).not.toContain(reason);
  }
});

/** Each instance reads before either commits, and then writes a tree of its own. */
async function raceOnce(reads) {
  const shelves = await newGroup(apis[0], 2);
  const theme = newId();
  let arrived = 0;
  let open: unknown;
  const both = new Promise((resolve) => {
    open = resolve;
  });
  const take =
    (index) =>
    async ({ tx }) => {
      const isFree = await reads(tx, shelves[1 - index], theme);
      if (++arrived === 2) open();
      await both;
      if (!isFree) throw refusal();
      await tx.create(`${shelves[index]}/books/a/notes/n`);
      await tx.update(shelves[index], { balance: 0, theme: theme + index });
    };
  await Promise.all(shelves.map((shelf) => apis[0].addBook(shelf, "a")));
  const answers = await Promise.all(apis.map((api, index) => api.write(take(index))));
  return answers.map(({ reason = "OK" }) => reason).sort();
}

const READS = {
  "a resource": async (tx, other) => (await tx.get(other)).balance === BALANCE,
  "an absence": async (tx, other) => !(await tx.get(`${other}/books/a/notes/n`)),
  "a count": async (tx, other) => (await tx.count(`${other}/books/a/notes`)) === 0,
  "a list across parents": async (tx, other) =>
    (await tx.list(`${other}/books/-/notes`)).length === 0,
  "a count at the top": async (tx, _, theme) =>
    (await tx.count("shelves", { filter: `theme.startsWith("${theme}")` })) === 0,
};

test.each(Object.entries(READS))("%s still holds at the commit", async (_, reads) => {
  expect(await raceOnce(reads)).toEqual(["NOT_TODAY", "OK"]);
});

test.each(Object.entries(READS))(
  "a mutant that claims nothing for %s is caught",
  async (_, reads) => {
    const mutants = ["claimRead", "claimStripes"].map((name) =>
      vi.spyOn(ClaimingView.prototype, name).mockReturnValue(undefined),
    );
    onTestFinished(() => mutants.forEach((one) => void one.mockRestore()));
    expect(await raceOnce(reads)).toEqual(["OK", "OK"]);
  },
);

test("two instances do not both give out a value at the top level", async () => {
  const theme = newId();
  let arrived = 0;
  let open: unknown;
  const both = new Promise((resolve) => {
    open = resolve;
  });
  async function create({ tx }) {
    await tx.create("shelves", { theme });
    if (++arrived === 2) open();
    await both;
  }
  const answers = await Promise.all(apis.map((api) => api.write(create)));
  expect(answers.map(({ reason = "OK" }) => reason).sort()).toEqual(["DUPLICATE_VALUE", "OK"]);
});
