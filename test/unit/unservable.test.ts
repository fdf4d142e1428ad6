/** What stops a start, and what it only tells. */

import { expect, test } from "vitest";
import { openApi } from "../../src/protos/open.js";
import { folderWith } from "../support/folders.js";
import { openProto, protoFile, reasonsOf, resource, shelf } from "../support/protos.js";

/** Each line that has a comment must be named, with the words of that comment, and no other. */
function expectAsMarked(lines, body) {
  const marks = body.split("\n").flatMap((line, index) => {
    const words = line.split("// ")[1];
    return words ? [{ place: `(library/v1/library.proto:${index + 2})`, words }] : [];
  });
  const fits = (line, { place, words }) => line.includes(place) && line.includes(words);
  expect(marks.filter((mark) => !lines.some((line) => fits(line, mark)))).toEqual([]);
  expect(lines.filter((line) => !marks.some((mark) => fits(line, mark)))).toEqual([]);
}

const INDEXED = "[(undelete.v1.indexed) = true]";
const option = (singular, pattern, plural = `${singular}s`) =>
  `option (aep.api.resource) = {type: "l/${singular}" pattern: ${pattern} ` +
  `singular: "${singular}" plural: "${plural}"};`;

test("every reason comes at once, each with its file and line", async () => {
  const fields = `
    google.protobuf.Any extra = 1; // cannot store this type
    string deleter = 2; // reserved
    string uid = 3; // mark it as OUTPUT_ONLY
    int32 etag = 4; // it must be \`string etag\`
    string code = 5 [(google.api.field_behavior) = IDENTIFIER]; // only \`path\`
    string pin = 6 [(google.api.field_behavior) = INPUT_ONLY, // no use on INPUT_ONLY
      (undelete.v1.indexed) = true];
    map<string, string> labels = 7 ${INDEXED}; // takes a scalar
    repeated google.protobuf.Timestamp times = 8 ${INDEXED}; // takes a scalar
    repeated string tags = 9 ${INDEXED};
    message Inner { string text = 1 ${INDEXED}; } // only for the top-level fields
    string motto = 10 [(buf.validate.field).cel = {id: "a" expression: "this =="}]; // not CEL
    string late = 10036; // its number is that of delete_time`;
  const methods = `
    rpc InspectShelf(GetShelfRequest) returns (Shelf); // it must return undelete.v1.Inspection
    rpc PurgeShelf(PurgeShelfRequest) returns (google.protobuf.Empty) { // must have the form
      option (google.api.http) = {post: "/{path=shelves/**}:purge"}; }
    rpc GetDesk(GetShelfRequest) returns (Desk) { // needs a string field name
      option (google.api.http) = {get: "/{name=desks/*}"}; }
    rpc DeleteDeletedShelf(GetShelfRequest) returns (Shelf); // derives one of that name
    rpc SortShelf(GetShelfRequest) returns (GetShelfRequest); // it must return its resource`;
  const body = `${shelf(fields, { methods })}
    message PurgeShelfRequest { string path = 1; bool allow_missing = 2; } // no use for it
    message DeletedShelf {} // derives one of that name
    message Desk { ${option("desk", '"desks/{desk}"')} } // it needs the field \`string path\`
    message Lamp { ${option("lamp", '"shelves/{shelf}/lamp"')} // a singleton can have
      string path = 1; option (undelete.v1.revisions) = true; }
    message Rug { ${option("rug", '["rugs/{rug}", "a/{a}/rugs/{rug}"]')} } // one pattern
    message Pen { ${option("pen", '"desks/{d}/drawers/{e}/pens/{p}"')} // only the top of a pattern
      string path = 1; }
    message Table { ${option("table", '"tables/{t}"', "desks")} // has the same plural
      string path = 1; }
    message Ink { ${option("ink", '"inks/{i}"')} // does not fit
      string path = 1 [(buf.validate.field).int32.gt = 1]; }
    message Plain { option (undelete.v1.revisions) = true; } // only a live resource`;
  const customMethods = { SortShelf: { resource: "shelf", run() {} } };
  expectAsMarked(await reasonsOf(openProto(body, { customMethods })), body);
});

test("what is served, but not in full, is told at the start", async () => {
  const fields = `
    string colour = 1 [(google.api.field_behavior) = OUTPUT_ONLY]; // stays empty
    string size = 2 [(google.api.field_behavior) = NON_EMPTY_DEFAULT]; // gets no default
    string host = 3 [(google.api.field_info).format = IPV4]; // field_info) has no effect
    string theme = 4 [json_name = "topic"]; // json_name is only read`;
  const methods = `
    rpc Find(GetShelfRequest) returns (Shelf) { // loses the route GET /shelves/* to GetShelf
      option (google.api.http) = {get: "/{path=shelves/*}"}; }
    rpc Search(GetShelfRequest) returns (Shelf); // answers UNIMPLEMENTED
    rpc FindDocs(GetShelfRequest) returns (Shelf) { // loses GET /docs to a page
      option (google.api.http) = {get: "/docs"}; }`;
  const body = shelf(fields, { methods }).replace(
    "next_page_token = 2; }",
    "next_page_token = 2; repeated string unreachable = 3; int32 total = 4; } // always empty",
  );
  const { notices } = (await openProto(body)).api;
  expectAsMarked(
    notices.filter((line) => !/^Find.* UNIMPLEMENTED/.test(line)),
    body,
  );
});

test("no entry of customMethods or rules goes unused", async () => {
  const run = () => {};
  const code = {
    customMethods: {
      PurgeShelfs: { resource: "shelf", run },
      GetShelf: { resource: "shelves", run },
    },
    rules: { Shelf: {}, shelf: { initial: { the_theme: "a" }, beforeUpdate: run } },
  };
  expect(await reasonsOf(openProto(shelf("string the_theme = 1;"), code))).toEqual([
    expect.stringContaining("rules.shelf.beforeUpdate: the only rules are"),
    expect.stringContaining("customMethods.PurgeShelfs: no service of the API has such a method"),
    expect.stringContaining(
      "customMethods.GetShelf: there is no resource shelves; use one of shelf",
    ),
    expect.stringContaining("rules.Shelf: there is no resource Shelf"),
    expect.stringContaining("rules.shelf.initial.the_theme: it must name one of"),
  ]);
});

test("a definition's values are of the kinds that the engine uses", async () => {
  const code = {
    tenant: "tid",
    customMethods: { GetShelf: { resource: "shelf" }, DeleteShelf: () => {} },
    rules: { shelf: { initial: { size: "big" }, beforeChange: true } },
  };
  expect(await reasonsOf(openProto(shelf("int32 size = 1;"), code))).toEqual([
    "Cannot serve tenant: it must be a function.",
    "Cannot serve rules.shelf.beforeChange: it must be a function.",
    "Cannot serve customMethods.GetShelf.run: it must be a function.",
    "Cannot serve customMethods.DeleteShelf: it must be an object.",
    "Cannot serve rules.shelf.initial.size: it must be an integer within int32.",
  ]);
});

test("an expression that could never be worked out stops the start, and no other", async () => {
  const rule = (text, at = "") => `[(buf.validate.field).${at}cel_expression = "${text}"]`;
  const whole = (text) => `option (buf.validate.message).cel_expression = "${text}";`;
  const fields = `
    message A { ${whole("true || this.titel != ''")} string title = 1; } // no field titel
    message B { ${whole("this.title > 5")} string title = 1; } // no matching overload
    message C { ${whole("this.n + 1")} int32 n = 1; } // wanted either bool or string
    message D { ${whole("this.n > 5")} google.protobuf.Int32Value n = 1; }
    message Tag { string the_text = 1; }
    enum Kind { KIND_UNSPECIFIED = 0; }
    A a = 1; B b = 2; C c = 3; D d = 4;
    repeated Tag e = 5 ${rule("this.all(t, t.theText != '')")}; // Tag has no field theText
    repeated Tag f = 6 ${rule("has(this.txt)", "repeated.items.")}; // Tag has no field txt
    map<string, Tag> g = 7 ${rule("this['a'].txt != ''")}; // Tag has no field txt
    map<string, Tag> h = 8 ${rule("this ==", "map.keys.")}; // not CEL
    optional string i = 9 ${rule("this.startWith('a')")}; // no function startWith
    optional string j = 10 ${rule("thus != ''")}; // nothing is named thus
    optional string k = 11 ${rule("this.length > 1")}; // has no field length
    optional string p = 16 ${rule("this.matches('(?=a)')")}; // error parsing regexp
    repeated string q = 17 [(buf.validate.field).repeated.items.string.pattern = "("]; // not RE2
    map<string, Tag> l = 12 ${rule("this.any.the_text.isEmail() && this.exists(k, k.isUri())")};
    google.protobuf.Struct m = 13 ${rule("type(this.a.b) == string && now > timestamp(0)")};
    Kind n = 14 ${rule("this == library.v1.Shelf.Kind.KIND_UNSPECIFIED")};
    string o = 15 ${rule("strings.quote(this).trim().matches('a') ? '' : '%s'.format([1])")};`;
  const body = shelf(fields);
  expectAsMarked(await reasonsOf(openProto(body)), body);
});

test("a rule that could never apply is told", async () => {
  const body = `message Desk { ${option("desk", '"desks/{desk}"')}
    string path = 1; string wood = 2; }
    service Desks {}`;
  const rules = { desk: { initial: { wood: "oak" }, beforeChange() {} } };
  expect((await openProto(body, { rules })).api.notices).toEqual([
    expect.stringContaining("Create overwrites rules.desk.initial.wood"),
    expect.stringContaining("rules.desk.initial is never used"),
    expect.stringContaining("rules.desk.beforeChange never runs"),
  ]);
});

const GOOGLE = protoFile(`service Library {}
  message Shelf { option (google.api.resource) = {type: "l/Shelf"}; string name = 1; }
  message ListShelvesRequest { int32 page_size = 1; }`);

test.each([
  ["that compiles", GOOGLE],
  ["that imports what is not supplied", `${GOOGLE} import "google/iam/v1/policy.proto";`],
])("an API in Google's dialect %s gets one message", async (_, text) => {
  const reasons = await reasonsOf(openApi({ proto: folderWith({ "library.proto": text }) }));
  expect(reasons).toEqual([expect.stringMatching(/library\.proto.*Google's dialect/)]);
});

test("the compiler's errors in every file come at once", async () => {
  const files = {
    "a.proto": protoFile("message A { strng a = 1; }"),
    "b.proto": protoFile("\nmessage {"),
  };
  expect(await reasonsOf(openApi({ proto: folderWith(files) }))).toEqual([
    expect.stringMatching(/a\.proto:2:13: "strng" is not defined/),
    expect.stringMatching(/b\.proto:3:9: Expected message name/),
  ]);
});

test.each([
  ["nothing", {}, "missing", /missing does not exist/],
  ["an empty folder", {}, "", /holds no \.proto/],
  [
    "some other file",
    { "a.json": "{}" },
    "a.json",
    /neither a \.proto nor a binary descriptor set/,
  ],
  ["protos with no service", { "a.proto": protoFile("") }, "", /have no service/],
  [
    "two packages",
    {
      "a.proto": protoFile(resource("Desk", "desks/{desk}")),
      "b.proto": 'syntax = "proto3"; package b; service B {}',
    },
    "",
    /B \(b\.proto:1\): it is not in library\.v1; serve one package at a time/,
  ],
])("a path to %s says so", async (_, files, name, message) => {
  await expect(openApi({ proto: `${folderWith(files)}/${name}` })).rejects.toThrow(message);
});
