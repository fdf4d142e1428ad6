/** Protos that ask for what MongoDB does not give: its own databases, and too many indexes. */

import { expect, onTestFinished, test } from "vitest";
import { newDatabaseUri } from "../../support/databases.js";
import { openProto, reasonsOf, resource, shelf } from "../../support/protos.js";
import { startTestServer } from "../../support/server.js";

const uriWith = (pathname) => Object.assign(new URL(newDatabaseUri()), { pathname }).href;

const apiCalled = async (name) =>
  (await openProto(shelf().replace("library.example.com", `${name}.example.com`))).source;

/** Creates a shelf through a server that is given no database, and says where it went. */
async function databasesWithShelf(source, id) {
  const server = await startTestServer({ mongodbUri: uriWith("/") }, source);
  try {
    const created = await fetch(`${server.httpUrl}/shelves?id=${id}`, { method: "POST" });
    expect(created.status).toBe(200);
    const { databases } = await server.db.admin().listDatabases({ nameOnly: true });
    const found = [];
    for (const { name } of databases.filter((one) => !one.name.startsWith("test-"))) {
      if (await server.db.client.db(name).collection("shelves").findOne({ _id: id })) {
        found.push(name);
      }
    }
    return found;
  } finally {
    await server.stop();
  }
}

test.each(["config", "local"])("an API called %s gets a database of its own", async (name) => {
  const source = await apiCalled(name);
  expect(await databasesWithShelf(source, name)).toEqual([`${name}-api`]);
  await expect(startTestServer({ mongodbUri: uriWith(`/${name}`) }, source)).rejects.toThrow(
    `MongoDB keeps the database ${name} for itself; name another`,
  );
});

const indexed = (count) =>
  Array.from({ length: count }, (_, n) => `int32 f${n} = ${n + 1} [(undelete.v1.indexed) = true];`);

test("more indexed fields than MongoDB allows are refused, with the limit", async () => {
  const book = resource("Book", "shelves/{shelf_id}/books/{book_id}", indexed(30).join(""));
  const { source } = await openProto(shelf(indexed(60).join("")) + book);
  expect(await reasonsOf(startTestServer({}, source))).toEqual([
    expect.stringMatching(/^Cannot serve Shelf .* need 60 indexes, .* of 64 leaves room for 59;/),
    expect.stringMatching(/^Cannot serve Book .* need 60 indexes, two for each.* room for 58;/),
  ]);
});

test("as many as there is room for are built", async () => {
  const { source } = await openProto(shelf(indexed(59).join("")));
  const server = await startTestServer({}, source);
  onTestFinished(server.stop);
  expect(await server.db.collection("deleted_shelves").indexes()).toHaveLength(64);
});
