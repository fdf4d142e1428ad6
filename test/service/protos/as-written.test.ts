/** A proto that was not written for this engine: a prefix, two services, no etag, and rules. */

import { afterAll, describe, expect, test } from "vitest";
import { Deployment } from "../../support/driver/deployment.js";
import { newId } from "../../support/driver/paths.js";
import { outcome, settle } from "../../support/driver/refusal.js";
import { openProto, resource, shelf } from "../../support/protos.js";
import { openReflection } from "../../support/reflection.js";

const SHELF = `
  option (buf.validate.message).cel = {id: "order" message: "low is above high"
    expression: "this.low <= this.high"};
  string theme = 1 [(buf.validate.field).string.min_len = 3];
  int32 low = 2;
  int32 high = 3;
  repeated string tags = 4 [(buf.validate.field).repeated.items.string.email = true];
  string colour = 5 [(google.api.field_behavior) = OUTPUT_ONLY,
    (buf.validate.field).required = true];
  google.protobuf.Struct extra = 6;`;

const prefix = "/api/v1";
const proto = (
  shelf(SHELF, { prefix }) + resource("Book", "shelves/{shelf_id}/books/{book_id}", "", { prefix })
)
  .replace("int32 max_page_size = 3", "$& [(buf.validate.field).int32.lte = 10]")
  .replace("Shelf shelf = 2", "$& [(buf.validate.field).required = true]")
  .replace("update_mask = 3", '$& [(buf.validate.field).field_mask = {not_in: ["tags"]}]');

const deployment = new Deployment((await openProto(proto)).source);
const server = await deployment.start();
afterAll(() => deployment.checkAndStop());

const http = (method, path, body, headers) =>
  fetch(`${server.httpUrl}${prefix}/${path}`, { method, headers, body });
const VALID = { theme: "Poetry", low: 1, high: 5 };

describe.each(["gRPC", "REST"])("over %s", (transport) => {
  const { call } = server[transport];
  const create = (values) => call("CreateShelf", { id: newId(), shelf: { ...VALID, ...values } });
  const faultsOf = async (pending) => (await settle(pending)).violations?.map(({ field }) => field);

  test("a tree goes to a derived trash, and returns one by one or in bulk", async () => {
    const shelf = await create();
    const { path } = shelf;
    const book = await call("CreateBook", { parent: path, id: "emma", book: {} });
    await call("DeleteBook", book);
    await call("DeleteShelf", { path });
    const deleted = await call("GetDeletedShelf", { path: `deleted-${path}` });
    expect(deleted).toMatchObject({ ...VALID, original_path: path, uid: expect.any(String) });
    expect(await call("UndeleteDeletedShelf", { path: deleted.path })).toEqual({ shelf });
    const bulk = await call("BulkUndeleteDeletedBooks", { parent: path, filter: "true" });
    expect((await server[transport].wait(bulk)).response.restored_count).toBe(1);
    expect((await call("ListBooks", { parent: path })).results).toEqual([book]);
  });

  test("buf.validate names every field at fault, but none that a caller cannot set", async () => {
    const bad = { theme: "P", low: 9, tags: ["a@example.com", "b"] };
    expect((await faultsOf(create(bad))).sort()).toEqual(["Shelf", "tags[1]", "theme"]);
    expect((await settle(create({ low: 9 }))).detail).toBe("Shelf is invalid: low is above high.");
    expect(await faultsOf(call("ListShelves", { max_page_size: 11 }))).toEqual(["max_page_size"]);
  });

  test("a resource's rules hold for what an update would leave, not for its body", async () => {
    const { path } = await create();
    const update = (shelf) => call("UpdateShelf", { path, shelf });
    expect(await update({ low: 4 })).toMatchObject({ ...VALID, low: 4 });
    expect(await faultsOf(update({ high: 3 }))).toEqual(["Shelf"]);
    const masked = { path, shelf: {}, update_mask: ["tags"] };
    expect(await faultsOf(call("UpdateShelf", masked))).toEqual(["update_mask"]);
  });

  test("Apply with no mask replaces over gRPC, and keeps what is absent over HTTP", async () => {
    const { path } = await create();
    const { high } = await call("ApplyShelf", { path, shelf: { theme: "Prose", low: 0 } });
    expect(high).toBe(transport === "gRPC" ? 0 : 5);
  });

  test("preconditions hold with no etag field", async () => {
    const { path } = await create();
    const headers = { "if-match": (await http("GET", path)).headers.get("etag") };
    const update = (high) => outcome(call("UpdateShelf", { path, shelf: { high }, headers }));
    expect([await update(6), await update(7)]).toEqual(["OK", "MISMATCH"]);
  });
});

test("a rule on the body field itself holds", async () => {
  const refusal = await settle(server.gRPC.call("UpdateShelf", { path: "shelves/a" }));
  expect(refusal.detail).toBe("shelf is required.");
});

test("the headers have the prefix and the etag, in a replay too", async () => {
  const id = newId();
  async function twice(path, body) {
    const headers = { "idempotency-key": newId() };
    const send = async () => {
      const answer = (await http("POST", path, body, headers)).headers;
      return { etag: answer.get("etag"), location: answer.get("location") };
    };
    const first = await send();
    expect(await send()).toEqual(first);
    return first;
  }
  const created = await twice(`shelves?id=${id}`, JSON.stringify(VALID));
  expect(created).toEqual({ etag: expect.stringMatching(/^"/), location: `/api/v1/shelves/${id}` });
  const fresh = await http("GET", `shelves/${id}`, undefined, { "if-none-match": created.etag });
  expect(fresh.status).toBe(304);
  await http("DELETE", `shelves/${id}`);
  expect(await twice(`deleted-shelves/${id}:undelete`)).toEqual(created);
  expect((await fetch(`${server.httpUrl}/shelves/${id}`)).status).toBe(404);
});

test("any text is a key of a Struct, and what JSON cannot hold is refused", async () => {
  const create = (extra) => http("POST", "shelves", `{"theme": "Poetry", "extra": ${extra}}`);
  const odd = '{"\\u0000":1,"__proto__":{"a":1}}';
  expect(await (await create(odd)).text()).toContain(`"extra":${odd}`);
  for (const extra of ['{"a": 1e999}', '{"a": "\\ud800"}', "[]"]) {
    expect((await create(extra)).status, extra).toBe(400);
  }
});

test("reflection and OpenAPI have every service", async () => {
  const { ask } = openReflection(server);
  const { service } = (await ask({ listServices: "" })).listServicesResponse;
  expect(service.map(({ name }) => name).slice(0, 4)).toEqual([
    "library.v1.ShelfService",
    "library.v1.BookService",
    "library.v1.RecoveryService",
    "undelete.v1.Trash",
  ]);
  const symbol = await ask({ fileContainingSymbol: "library.v1.DeletedBook" });
  expect(symbol.fileDescriptorResponse).toBeDefined();
  const { paths } = await (await fetch(`${server.httpUrl}/openapi.json`)).json();
  expect(Object.keys(paths)).toEqual(
    expect.arrayContaining([
      "/trash",
      "/api/v1/shelves/{shelf_id}/deleted-books/{deleted_book_id}",
    ]),
  );
  const { parameters, responses } = paths["/api/v1/shelves/{shelf_id}"].patch;
  expect(parameters).toContainEqual({ $ref: "#/components/parameters/If-Match" });
  expect(responses[200].headers).toHaveProperty("ETag");
});
