/** What an API's own code does, and what happens where it has none. */

import { Client, credentials, status } from "@grpc/grpc-js";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { runCommand, startServer } from "../../../src/exports/engine.js";
import { Deployment } from "../../support/driver/deployment.js";
import { newId } from "../../support/driver/paths.js";
import { outcome, settle } from "../../support/driver/refusal.js";
import { folderWith } from "../../support/folders.js";
import { openProto, protoFile, shelf } from "../../support/protos.js";

const FIELDS = `
  string theme = 1 [(google.api.field_behavior) = REQUIRED];
  string room = 2 [(google.api.field_behavior) = IMMUTABLE];
  int32 purges = 3 [(google.api.field_behavior) = OUTPUT_ONLY];
  string password = 4 [(google.api.field_behavior) = INPUT_ONLY,
    (google.api.field_behavior) = REQUIRED];
  oneof content { string note = 5; bool bare = 6; }
  message Lamp { string colour = 1; int64 hours = 2 [(buf.validate.field).int64.gte = 0]; }
  Lamp lamp = 7;`;

const METHODS = `
  rpc PurgeShelf(PurgeShelfRequest) returns (Shelf) {
    option (google.api.http) = {post: "/{path=shelves/*}:purge" body: "*"};
  }
  rpc DustShelf(GetShelfRequest) returns (Shelf) {
    option (google.api.http) = {post: "/{path=shelves/*}:dust" body: "*"};
  }
  rpc SetShelf(SetShelfRequest) returns (Shelf) {
    option (google.api.http) = {post: "/{path=shelves/*}:set" body: "*"};
  }
  rpc WatchShelves(stream GetShelfRequest) returns (stream Shelf);`;

const PurgeShelf = {
  resource: "shelf",
  scope: "write",
  run({ request, resource, update }) {
    if (request.password === resource.password) update({ purges: resource.purges + 1, bare: true });
  },
};

const SetShelf = {
  resource: "shelf",
  scope: "write",
  run({ request, update }) {
    update({ purges: 77 });
    update(JSON.parse(request.values));
  },
};

let deployment: Deployment;
let server: Awaited<ReturnType<Deployment["start"]>>;
beforeAll(async () => {
  const request = `message PurgeShelfRequest {
    string path = 1; string password = 2 [(google.api.field_behavior) = REQUIRED];
  }
  message SetShelfRequest { string path = 1; string values = 2; }`;
  const customMethods = { PurgeShelf, SetShelf };
  const code = { customMethods, rules: { shelf: { initial: { purges: 10 } } } };
  const { source } = await openProto(shelf(FIELDS, { methods: METHODS }) + request, code);
  deployment = new Deployment(source);
  server = await deployment.start({ logLevel: "info" });
});
afterAll(() => deployment.stop());

describe.each(["gRPC", "REST"])("over %s", (transport) => {
  const call = (name, request) => server[transport].call(name, request);
  const VALID = { theme: "Poetry", room: "A", password: "open", note: "full" };
  const create = (values) => call("CreateShelf", { id: newId(), shelf: { ...VALID, ...values } });

  test("the API's own method runs in place of the engine's of that name", async () => {
    const { path } = await create();
    const purged = await call("PurgeShelf", { path, password: "open" });
    expect(purged).toEqual({
      path,
      theme: "Poetry",
      room: "A",
      password: "",
      purges: 11,
      bare: true,
    });
    expect(await call("GetShelf", { path })).toEqual(purged);
    expect((await call("PurgeShelf", { path, password: "open" })).purges).toBe(12);
    expect((await settle(call("PurgeShelf", { path }))).detail).toBe("password is required.");
  });

  test("update takes part of an inner message, and a number for a bigint", async () => {
    const { path } = await create();
    const set = await call("SetShelf", { path, values: '{"lamp": {"hours": 3}}' });
    expect(set).toMatchObject({ purges: 77, lamp: { colour: "", hours: "3" } });
  });

  test("google.api.field_behavior means what the aep.api spelling means", async () => {
    const { path, ...created } = await create({ purges: 99 });
    expect(created).toMatchObject({ purges: 10, password: "" });
    const refusal = await settle(create({ theme: "", password: "" }));
    expect(refusal.detail).toBe("theme is required. password is required.");
    expect(await outcome(call("UpdateShelf", { path, shelf: { room: "B" } }))).toBe("INVALID");
    expect(await outcome(call("UpdateShelf", { path, shelf: { theme: "Prose" } }))).toBe("OK");
  });
});

test("a method with no code answers UNIMPLEMENTED, and the start lists it", async () => {
  const response = await fetch(`${server.httpUrl}/shelves/a:dust`, { method: "POST" });
  expect(response.status).toBe(501);
  expect((await response.json()).type).toMatch(/METHOD_NOT_IMPLEMENTED$/);

  const client = new Client(server.grpcAddress, credentials.createInsecure());
  onTestFinished(() => client.close());
  const path = "/library.v1.ShelfService/WatchShelves";
  const stream = client.makeBidiStreamRequest(path, Buffer.from, Buffer.from);
  const error = await new Promise((resolve) => stream.on("error", resolve).resume());
  expect(error.code).toBe(status.UNIMPLEMENTED);

  expect(server.logs.map(({ msg }) => msg).filter((line) => /UNIMPLEMENTED/.test(line))).toEqual([
    expect.stringMatching(/^DustShelf \(library\/v1\/library.proto:\d+\) answers/),
    expect.stringMatching(/^WatchShelves .* streaming is not supported/),
  ]);
});

test.each([
  [{ purges: "many", theme: "" }, "purges must be an integer within int32"],
  [{ theme: "" }, "theme is required"],
  [{ room: "B" }, "room cannot change"],
  [{ them: "Prose" }, "them is not a field"],
  [{ lamp: { color: "red" } }, "lamp.color is not a field"],
  [{ lamp: { hours: -1 } }, "lamp.hours must be greater than or equal to 0"],
])("update(%j) stores nothing, and the log says why", async (values, why) => {
  const shelf = { theme: "Poetry", room: "A", password: "open" };
  const created = await server.gRPC.call("CreateShelf", { id: newId(), shelf });
  const response = await fetch(`${server.httpUrl}/${created.path}:set`, {
    method: "POST",
    body: JSON.stringify({ values: JSON.stringify(values) }),
  });
  expect(response.status).toBe(500);
  expect(await server.gRPC.call("GetShelf", { path: created.path })).toEqual(created);
  const { method, error } = server.logs.findLast(({ code }) => code === "INTERNAL");
  expect(method).toBe("SetShelf");
  expect(error.message).toContain(why);
});

test("an unknown key at any level stops the start, however it is started", async () => {
  const guard = () => {};
  const definition = {
    proto: folderWith({ "library.proto": protoFile(shelf()) }),
    authorize: guard,
    rules: { shelf: { beforeDelete: guard } },
    customMethods: { GetShelf: { ...SetShelf, scopes: ["purge"] } },
  };
  const named = /authorize: the only.*\n.*shelf.beforeDelete: the only.*\n.*GetShelf.scopes: the/;
  await expect(startServer(definition)).rejects.toThrow(named);

  const stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => {
    stderr.mockRestore();
    process.exitCode = undefined;
  });
  await runCommand(definition);
  expect([process.exitCode, stderr.mock.calls.join("")]).toEqual([1, expect.stringMatching(named)]);
});
