/** The API's own code, for a caller who is confined to a shelf. */

import { expect, test } from "vitest";
import { bearer, newIssuer, SCOPES } from "../../support/issuer.js";
import { startLibrary } from "./library.js";

const issuer = await newIssuer();
const server = await startLibrary({ ...issuer.settings, tenant: "shelves/{org}" });

async function as(claims, scopes = SCOPES) {
  const scope = scopes.map((one) => `library.${one}`);
  return server.over("rest", bearer(await issuer.sign({ scope, ...claims })));
}
const operator = await as({}, [...SCOPES, "operator"]);
const theirs = await operator.newShelf();
await operator.call("UpdateShelf", { path: theirs, shelf: { theme: "Taken" } });
await operator.addBook(theirs, "secret");

async function newTenant(claims) {
  const root = await operator.newShelf();
  return { root, ...(await as({ org: root.split("/")[1], ...claims })) };
}

test("tx stays inside the tenant, and leaves its root to an operator", async () => {
  const { root, write, read, addBook } = await newTenant();
  const own = (await addBook(root, "own")).path;
  const reads = [
    (tx) => tx.get(`${theirs}/books/secret`),
    (tx) => tx.get("shelves/never"),
    (tx) => tx.list(`${theirs}/books`),
    (tx) => tx.count(`${theirs}/books/-/notes`),
  ];
  const writes = [
    (tx) => tx.create("shelves"),
    (tx) => tx.update(theirs, {}),
    (tx) => tx.move(own, theirs),
    (tx) => tx.move(`${theirs}/books/secret`, root),
    (tx) => tx.move(root, "shelves/renamed"),
    (tx) => tx.delete(root, { force: true }),
    (tx) => tx.undelete(root),
  ];
  for (const [method, uses] of [
    [read, reads],
    [write, [...reads, ...writes]],
  ]) {
    for (const use of uses) {
      const { reason } = await method(({ tx }) => use(tx).then(() => {}));
      expect(reason, String(use)).toBe("OUTSIDE_TENANT");
    }
    const { body } = await method(async ({ tx }) => ({
      books: await tx.list("shelves/-/books"),
      count: await tx.count("shelves"),
    }));
    expect(body).toMatchObject({ books: [{ path: own }], count: "1" });
  }
});

test("a clash does not name a neighbour", async () => {
  const { root, tries } = await newTenant();
  const { reason, body } = await tries("UpdateShelf", { path: root, shelf: { theme: "Taken" } });
  expect(reason).toBe("DUPLICATE_VALUE");
  expect(JSON.stringify(body)).not.toContain(theirs);
});

test("a hook knows the caller, also in the background", async () => {
  const { root, call, addBook, sweep } = await newTenant({ sub: "ada", plan: { seats: 3 } });
  const book = await addBook(root, "a");
  const note = await call("CreateNote", { parent: book.path });
  for (const { path } of [note, book])
    await call(path === book.path ? "DeleteBook" : "DeleteNote", { path });
  const callers = new Map();
  server.setHook(root, ({ after, caller }) => callers.set(after.path, caller));
  await sweep("RestoreTrash", { filter: "true" });
  const caller = { id: "ada", scopes: SCOPES, claims: { plan: { seats: 3 } }, tenant: root };
  expect(callers.get(book.path)).toMatchObject(caller);
  expect(callers.get(note.path)).toEqual(callers.get(book.path));
  expect(
    await server.db
      .collection("engine.operations")
      .countDocuments({ "work.sponsor": { $exists: true } }),
  ).toBe(0);
});

test("a method of any shape needs its scope", async () => {
  const { root } = await newTenant();
  const reader = await as({ org: root.split("/")[1] }, ["read"]);
  const codes = [(await reader.read(() => {})).code, (await reader.write(() => {})).code];
  expect(codes).toEqual(["OK", "PERMISSION_DENIED"]);
});
