import { describe, expect, test } from "vitest";
import { newIssuer } from "../../support/issuer.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile } from "../../support/served.js";

const issuer = await newIssuer();
const server = await servedForFile({ ...issuer.settings, deletedStatus: 410 });
const alice = await issuer.as("alice");
const bob = await issuer.as("bob");
const clerk = await issuer.as("clerk", ["read", "write"]);

for (const id of ["live", "gone"]) {
  await server.grpc("CreatePublisher", { id }, alice);
  await server.grpc("CreateBook", { parent: `publishers/${id}`, id: "emma" }, alice);
  await server.grpc("CreateStore", { id, store: { name: id } }, alice);
}
await server.grpc("CreateItem", { parent: "stores/live", id: "a", item: { condition: "x" } }, bob);
await server.grpc("DeletePublisher", { path: "publishers/gone", force: true }, alice);
await server.rest("DeleteStore", { path: "stores/gone" }, bob);

describe.each(TRANSPORTS)("%s", (transport) => {
  const call = server[transport];

  /** All that a caller learns from a call about an ID, with the ID itself taken out. */
  async function seen(name: string, request: object, id: string, caller) {
    const filled = JSON.parse(JSON.stringify(request).replace("ID", id));
    const { code, status, body } = await call(name, filled, caller);
    return JSON.stringify({ code, status, ...body, instance: "" }).replaceAll(id, "ID");
  }

  test("a refusal does not tell whether the resource exists", async () => {
    const nobody = await issuer.as("nobody", []);
    const ask = (id) => seen("GetPublisher", { path: "publishers/ID" }, id, nobody);
    const answers = await Promise.all(["live", "gone", "never"].map(ask));
    expect(new Set(answers).size).toBe(1);
    expect(answers[0]).toContain("PERMISSION_DENIED");
  });

  test.each([
    ["GetPublisher", { path: "publishers/ID" }],
    ["UpdatePublisher", { path: "publishers/ID" }],
    ["DeletePublisher", { path: "publishers/ID" }],
    ["InspectPublisher", { path: "publishers/ID" }],
    ["ListPublisherRevisions", { parent: "publishers/ID" }],
    ["GetPublisherRevision", { path: "publishers/ID/revisions/latest" }],
    ["RollbackPublisher", { path: "publishers/ID/revisions/latest" }],
    ["CreateBook", { parent: "publishers/ID" }],
    ["ListBooks", { parent: "publishers/ID" }],
    ["ListBookEditions", { parent: "publishers/ID/books/-" }],
    ["GetBook", { path: "publishers/ID/books/emma" }],
    ["ApplyBook", { path: "publishers/ID/books/emma" }],
    ["InspectBook", { path: "publishers/ID/books/emma" }],
    ["ArchiveBook", { path: "publishers/ID/books/emma" }],
    ["MoveItem", { path: "stores/live/items/a", target_store: "stores/ID" }],
  ])("%s tells deleted from never there only with the restore scope", async (name, request) => {
    expect(await seen(name, request, "gone", clerk)).toBe(
      await seen(name, request, "never", clerk),
    );
    expect(await seen(name, request, "gone", alice)).toContain("deleted-");
  });

  test("a deletion names its deleter", async () => {
    const publisher = await call("GetDeletedPublisher", { path: "deleted-publishers/gone" }, bob);
    const stores = await call("ListDeletedStores", { filter: 'deleter == "bob"' }, alice);
    expect(publisher.body.deleter).toBe("alice");
    expect(stores.body.results).toMatchObject([{ original_path: "stores/gone", deleter: "bob" }]);
  });

  test("an operation is visible only to the caller who started it", async () => {
    const owner = await issuer.as(`owner-${transport}`);
    const book = await call("CreateBook", { parent: "publishers/live" }, owner);
    const { path } = (await call("ArchiveBook", { path: book.body.path }, owner)).body;
    for (const name of ["GetOperation", "WaitOperation", "CancelOperation"]) {
      expect((await call(name, { path }, bob)).code).toBe("NOT_FOUND");
      expect((await call(name, { path }, owner)).code).toBe("OK");
    }
    expect((await call("ListOperations", {}, owner)).body.operations).toMatchObject([{ path }]);
    for (const filter of ["", `path == "${path}" || true`]) {
      expect((await call("ListOperations", { filter }, bob)).body.operations).toEqual([]);
    }
  });

  test("a bulk undelete is hidden from its caller's tokens that may not see the trash", async () => {
    const keeper = await issuer.as(`keeper-${transport}`);
    const reader = await issuer.as(`keeper-${transport}`, ["read", "write"]);
    const { path } = (await call("BulkUndeleteDeletedPublishers", { filter: "false" }, keeper))
      .body;
    expect((await call("ListOperations", {}, keeper)).body.operations).toMatchObject([{ path }]);
    expect((await call("ListOperations", {}, reader)).body.operations).toEqual([]);
    expect((await call("GetOperation", { path }, reader)).code).toBe("NOT_FOUND");
  });

  test("an idempotency key belongs to its caller", async () => {
    const create = async ({ headers }) => {
      const keyed = { headers: { ...headers, "idempotency-key": transport } };
      return (await call("CreatePublisher", {}, keyed)).body.path;
    };
    const first = await create(alice);
    const others = await create(bob);
    expect(others).toMatch(/^publishers\//);
    expect(others).not.toBe(first);
    expect(await create(await issuer.as("alice", ["write"]))).toBe(first);
  });
});
