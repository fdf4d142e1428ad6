/** What a PATCH merges into (RFC 7396), and the values that ProtoJSON spells its own way. */

import { expect, test } from "vitest";
import { Driver } from "../../support/driver.js";
import { expectProblem, serveHttp } from "../../support/http.js";
import { openProto, shelf } from "../../support/protos.js";

const FIELDS = `
  enum Size { option allow_alias = true; SIZE_UNSPECIFIED = 0; BIG = 1; LARGE = 1; }
  message Address {
    string city = 1; string street = 2; Address next = 3;
    string code = 4 [(google.api.field_behavior) = INPUT_ONLY];
  }
  Address address = 1;
  map<string, Address> branches = 2;
  map<string, google.protobuf.Struct> notes = 3;
  map<int32, string> floors = 4;
  google.protobuf.Struct extra = 5;
  google.protobuf.Value anything = 6;
  oneof owner { string name = 7; google.protobuf.NullValue nobody = 8; Address company = 9; }
  Size size = 10;`;

const methods = `rpc FindShelf(FindShelfRequest) returns (Shelf) {
  option (google.api.http) = {post: "/{path=shelves/*}:find" body: "*"}; }`;
const request = "message FindShelfRequest { string path = 1; string constructor = 2; }";
const customMethods = { FindShelf: { resource: "shelf", scope: "read", run() {} } };
const { source } = await openProto(shelf(FIELDS, { methods }) + request, { customMethods });
const http = serveHttp({}, source);

const EMPTY = { city: "", street: "" };
const YORK = { city: "York", street: "Main" };

test.each([
  ["makes an unset message", {}, { address: {} }, { address: EMPTY }],
  ["makes one further in", {}, { address: { next: {} } }, { address: { ...EMPTY, next: EMPTY } }],
  ["leaves a set message alone", { address: YORK }, { address: {} }, { address: YORK }],
  ["chooses a member of a oneof", { name: "a" }, { company: {} }, { company: EMPTY }],
  ["makes an unset Struct", {}, { extra: {} }, { extra: {} }],
  ["leaves a set Struct alone", { extra: { a: 1 } }, { extra: {} }, { extra: { a: 1 } }],
  ["replaces a Value that is no object", { anything: [1] }, { anything: {} }, { anything: {} }],
  [
    "merges into a message in a map",
    { branches: { a: YORK, b: YORK } },
    { branches: { a: { city: "Hull" }, b: null, c: {} } },
    { branches: { a: { ...YORK, city: "Hull" }, c: EMPTY } },
  ],
  [
    "merges into a Struct in a map",
    { notes: { a: { x: 1, y: 2 } } },
    { notes: { a: { y: null, z: 3 } } },
    { notes: { a: { x: 1, z: 3 } } },
  ],
  ["takes any spelling of a key", {}, { floors: { "01": "a" } }, { floors: { 1: "a" } }],
  ["sets a NullValue with null", { name: "a" }, { nobody: null }, { nobody: null }],
  ["shows an alias by its first name", {}, { size: "LARGE" }, { size: "BIG" }],
])("a patch %s", async (_, before, patch, after) => {
  const path = await http.create("/shelves", before);
  await http.ok("PATCH", path, patch);
  const zeros = { branches: {}, notes: {}, floors: {}, size: "SIZE_UNSPECIFIED" };
  expect(await http.ok("GET", path)).toEqual({ path: path.slice(1), ...zeros, ...after });
});

test("a patch clears an input-only field only by naming it", async () => {
  const path = await http.create("/shelves", { branches: { a: { code: "1" } } });
  const etagAfter = async (a) => (await http.send("PATCH", path, { branches: { a } })).headers.etag;
  const { etag } = (await http.send("GET", path)).headers;
  expect(await etagAfter(EMPTY)).toBe(etag);
  expect(await etagAfter({ code: null })).not.toBe(etag);
});

test("over gRPC too, an empty message with no mask is made", async ({ onTestFinished }) => {
  const { call, close } = new Driver(http.server, "gRPC", source);
  onTestFinished(close);
  const path = (await http.create("/shelves")).slice(1);
  expect((await call("UpdateShelf", { path, shelf: { address: {} } })).address).toMatchObject(
    EMPTY,
  );
});

test("an alias stays in the database under its last name, as release 0.2 reads it", async () => {
  await http.create("/shelves", { size: "BIG" }, "alias");
  expect((await http.server.db.collection("shelves").findOne({ _name: "alias" })).size).toBe(
    "LARGE",
  );
  const { results } = await http.ok(
    "GET",
    `/shelves?filter=${encodeURIComponent('size == "BIG"')}`,
  );
  expect(results.map(({ path }) => path)).toContain("shelves/alias");
});

test("a request may have a field called constructor", async () => {
  const path = await http.create("/shelves");
  await http.ok("POST", `${path}:find?constructor=a`);
  expectProblem(await http.send("POST", `${path}:find?colour=a`), 400, "colour");
});
