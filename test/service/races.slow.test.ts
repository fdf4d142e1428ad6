/** Calls that race on two instances of one database. Whoever wins, the result must be whole. */

import { afterAll, expect, test } from "vitest";
import { Deployment } from "../support/driver/deployment.js";
import { BOOK, ITEM, PUBLISHER, STORE } from "../support/driver/kinds.js";
import { newId, parentOf, pathsOf, trashPath } from "../support/driver/paths.js";
import { outcome } from "../support/driver/refusal.js";
import { childOf, growTree, readTree } from "../support/driver/trees.js";

const ROUNDS = 12;

const deployment = new Deployment();
const instances = Promise.all([deployment.start(), deployment.start()]);
afterAll(() => deployment.checkAndStop());

/** The instances take turns at calling first. */
function race(name, round) {
  test(name, async () => {
    const drivers = (await instances).map(({ gRPC }) => gRPC);
    for (let n = 0; n < ROUNDS; n++) {
      drivers.reverse();
      await round(...drivers);
    }
  });
}

const outcomesOf = (calls) => Promise.all(calls.map(outcome));

race(
  "a child is created, or its parent is deleted without force, but not both",
  async (one, other) => {
    const { path } = await one.add(PUBLISHER);
    expect([
      ["OK", "HAS_CHILDREN"],
      ["DELETED", "OK"],
    ]).toContainEqual(await outcomesOf([one.create(childOf(path)), other.delete(path)]));
  },
);

race("exactly the acknowledged descendants go to the trash and return", async (one, other) => {
  const { path: book } = await one.add(BOOK, { alone: true });
  const paths = ["a", "b", "c", "d"].map((id) => childOf(book, id));
  const create = (path, n) => [one, other][n % 2].create(path);
  const [outcomes] = await Promise.all([
    outcomesOf(paths.map(create)),
    other.delete(parentOf(book), { force: true }),
  ]);
  await one.undelete(trashPath(parentOf(book)));
  const kept = pathsOf(await one.listAll(`${book}/editions`));
  expect(outcomes).toEqual(paths.map((path) => (kept.includes(path) ? "OK" : "DELETED")));
});

race("a child is restored, or its parent is deleted without force", async (one, other) => {
  const { path } = await one.add(BOOK, { alone: true });
  await one.delete(path);
  const outcomes = await outcomesOf([one.undelete(trashPath(path)), other.delete(parentOf(path))]);
  expect(outcomes.filter((result) => result === "OK")).toHaveLength(1);
});

race("of many undeletes, one restores", async (one, other) => {
  const { path } = await growTree(one, await one.freshPath(STORE));
  const tree = await readTree(one, path);
  await one.delete(path, { force: true });
  const calls = [one, other, one, other, one, other].map((api) => api.undelete(trashPath(path)));
  expect((await outcomesOf(calls)).sort()).toEqual([...Array(5).fill("ALREADY_EXISTS"), "OK"]);
  expect(await readTree(other, path)).toEqual(tree);
});

race("undeletes under different IDs do not copy a resource", async (one, other) => {
  const { path } = await one.add(PUBLISHER);
  await one.delete(path);
  const calls = [one, other].map((api) => api.undelete(trashPath(path), { id: newId() }));
  expect((await outcomesOf(calls)).sort()).toEqual(["NOT_FOUND", "OK"]);
});

race("an Undelete and a Create do not both get the ID", async (one, other) => {
  const { path } = await one.add(PUBLISHER);
  await one.delete(path);
  const outcomes = await outcomesOf([one.undelete(trashPath(path)), other.create(path)]);
  expect(outcomes.sort()).toEqual(["ALREADY_EXISTS", "OK"]);
});

race("a Purge takes the resource, whether or not it has just been deleted", async (one, other) => {
  const { path } = await one.add(PUBLISHER);
  await Promise.all([outcome(one.delete(path)), other.purge(path)]);
  expect(await one.inspect(path)).toEqual({ state: "ABSENT", deleted_paths: [] });
});

race("updates of different fields all last", async (one, other) => {
  const { path } = await one.add(BOOK);
  const changes = [{ title: "second" }, { price: 5 }, { edition: 2 }, { isbn: ["1"] }];
  await Promise.all(changes.map((change, n) => [one, other][n % 2].update(path, change)));
  expect(await one.get(path)).toMatchObject(Object.assign({}, ...changes));
  expect(await one.listAll(`${path}/revisions`)).toHaveLength(5);
});

race("an item that is moved two ways arrives once", async (one, other) => {
  const [{ path }, ...stores] = await Promise.all(
    [ITEM, STORE, STORE].map((kind) => one.add(kind)),
  );
  const calls = [one, other].map((api, n) =>
    api.on("Move", path, { target_store: stores[n].path }),
  );
  expect((await outcomesOf(calls)).sort()).toEqual(["NOT_FOUND", "OK"]);
});

race("a reader never finds a resource both live and deleted, or neither", async (one, other) => {
  const { path } = await one.add(PUBLISHER);
  let moving = true;
  const moves = one.delete(path).then(() => one.undelete(trashPath(path)));
  const done = moves.finally(() => {
    moving = false;
  });
  do {
    const { state, deleted_paths } = await other.inspect(path);
    expect(`${state} ${deleted_paths.length}`).toMatch(/^(ACTIVE 0|DELETED 1)$/);
  } while (moving);
  await done;
});
