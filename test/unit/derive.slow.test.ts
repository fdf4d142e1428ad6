/** The protos that `derive` writes, and the ways in which protos can be given. */

import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { create, toBinary, toJson } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { describe, expect, test } from "vitest";
import assets from "../../node_modules/protoc/assets.json";
import { filesIn, withImports } from "../../src/model/descriptors/sets.js";
import { compile } from "../../src/protos/compile.js";
import { writeProtos } from "../../src/protos/derive/write.js";
import { openApi } from "../../src/protos/open.js";
import { folderForTest, folderWith } from "../support/folders.js";
import { openProto, protoFile, reasonsOf, resource, shelf } from "../support/protos.js";

const buf = (...args) => execFileSync(resolve("node_modules/.bin/buf"), args, { encoding: "utf8" });

const FIELDS = `
  option (undelete.v1.revisions) = true;
  string theme = 1 [(buf.validate.field).string = {min_len: 1, pattern: "^[^\\"]*$"}];
  oneof size { sint32 width = 2; google.type.Money price = 3; }
  map<uint64, google.protobuf.Struct> extras = 4;
  optional string code = 5 [(google.api.field_behavior) = INPUT_ONLY];`;
const LIBRARY = `option go_package = "example.com/library"; option java_outer_classname = "L";
  ${shelf(FIELDS, { prefix: "/v1" })}
  ${resource("Book", "shelves/{shelf_id}/books/{book_id}", "", { prefix: "/v1" })}`;

/** All that the served files say, but for where each word stands in them. */
function meaningOf({ registry, services }) {
  const files = withImports(services.map((name) => registry.get(name).file));
  return [...files]
    .filter(({ name }) => !name.startsWith("google/protobuf/"))
    .map(({ proto: { sourceCodeInfo, ...proto } }) =>
      toJson(FileDescriptorProtoSchema, proto, { registry }),
    )
    .map((json) => JSON.stringify(json, (key, value) => (key === "jsonName" ? undefined : value)))
    .map((text) => JSON.parse(text))
    .sort((a, b) => a.name.localeCompare(b.name));
}

test("what is written is what is served, needs no other file, and passes buf lint", async () => {
  const { api, source } = await openProto(LIBRARY);
  const out = folderForTest();
  // As from a descriptor set, so that the API's own file is printed too.
  const texts = new Map([...source.texts].filter(([name]) => name.includes("derived")));
  writeProtos({ api, source: { ...source, texts } }, out);
  expect(buf("lint", out)).toBe("");
  const set = join(folderForTest(), "api.binpb");
  buf("build", out, "--output", set);
  expect(meaningOf((await openApi({ proto: set })).api)).toEqual(meaningOf(api));

  const derived = join(out, "library/v1/derived_recovery.proto");
  writeFileSync(
    derived,
    readFileSync(derived, "utf8").replace("// Returns one deleted shelf.", ""),
  );
  expect(() => buf("lint", out)).toThrow();
});

test("a later field renumbers no derived one, and only its own folder is rewritten", async () => {
  const numbersOf = ({ api }) =>
    api.methods
      .filter(({ service }) => service === "library.v1.RecoveryService")
      .flatMap(({ request, response }) => [request, response])
      .flatMap(({ fullName, fields }) =>
        fields.map((one) => `${fullName}.${one.name}=${one.number}`),
      );
  const before = await openProto(shelf("google.type.Money price = 1;"));
  const added = "string uid = 2 [(google.api.field_behavior) = OUTPUT_ONLY]; string last = 101;";
  const after = await openProto(shelf(`reserved 1; ${added}`));
  expect(numbersOf(before).filter((line) => !numbersOf(after).includes(line))).toEqual([
    "library.v1.DeletedShelf.price=1",
  ]);

  const out = folderForTest();
  writeProtos(before, out);
  expect(readdirSync(join(out, "google/type"))).toEqual(["money.proto"]);
  writeProtos(after, out);
  expect(readdirSync(join(out, "google/type"))).toEqual([]);
  expect(() => writeProtos(after, folderWith({ "buf.yaml": "" }))).toThrow(/holds other files/);
});

test("protos are found from any folder above or below where their imports start", async () => {
  const folder = folderWith({
    "api/library/v1/service.proto": protoFile('import "common/v1/place.proto"; service Library {}'),
    "api/common/v1/place.proto": 'syntax = "proto3"; package common.v1;',
    "node_modules/other/broken.proto": "broken",
  });
  for (const path of ["", "api/library/v1", "api/library/v1/service.proto"]) {
    const { texts } = await compile(join(folder, path));
    expect([...texts.keys()]).toEqual(["common/v1/place.proto", "library/v1/service.proto"]);
  }
});

test("a descriptor set may lack the imports that are supplied, but no others", async () => {
  const { descriptors } = await compile(folderWith({ "library.proto": protoFile(LIBRARY) }));
  const own = filesIn(descriptors).at(-1);
  const path = join(folderForTest(), "api.binpb");
  const save = () =>
    writeFileSync(
      path,
      toBinary(FileDescriptorSetSchema, create(FileDescriptorSetSchema, { file: [own] })),
    );
  save();
  expect((await openApi({ proto: path })).api.services).toContain("library.v1.RecoveryService");
  own.dependency.push("acme/common.proto");
  save();
  await expect(openApi({ proto: path })).rejects.toThrow("library.proto imports acme/common.proto");
});

test("what is written needs no include folder, and buf is not given google/protobuf", async () => {
  const out = folderForTest();
  const names = writeProtos(await openProto(LIBRARY), out);
  // Away from its package it has no include folder, like the protoc of Maven Central.
  const protoc = join(folderForTest(), "protoc");
  const { executable } = assets.find(
    ({ arch, platform }) => arch === process.arch && platform === process.platform,
  );
  copyFileSync(join("node_modules/protoc/bin", executable), protoc);
  const set = join(folderForTest(), "api.binpb");
  const own = names.filter((name) => name.startsWith("library/"));
  execFileSync(protoc, ["-I", out, "--include_imports", "-o", set, ...own]);
  expect(filesIn(set).map(({ name }) => name)).toContain("google/protobuf/descriptor.proto");
  expect(buf("ls-files", out)).not.toContain("google/protobuf/");
  expect((await openApi({ proto: out })).api.services).toContain("library.v1.RecoveryService");
});

describe("a vendored google/api/http.proto from before `response_body`", () => {
  const name = "google/api/http.proto";
  const vendoring = (more = "") =>
    folderWith({
      "library/v1/library.proto": protoFile(shelf()),
      "third_party/google/api/annotations.proto": `syntax = "proto3"; package google.api;
        import "${name}"; import "google/protobuf/descriptor.proto";
        extend google.protobuf.MethodOptions { HttpRule http = 72295728; }`,
      [`third_party/${name}`]: `syntax = "proto3"; package google.api;
        option go_package = "example.com/annotations";
        message HttpRule {
          oneof pattern {
            string get = 2; string put = 3; string post = 4; string delete = 5; string patch = 6;
          }
          string body = 7; repeated HttpRule additional_bindings = 11; ${more}
        }`,
    });

  test("gives way to the engine's", async () => {
    const opened = await openApi({ proto: vendoring() });
    const undelete = opened.api.methods.find((one) => one.name === "UndeleteDeletedShelf");
    expect(undelete.routes[0].responseBody.name).toBe("shelf");
    const out = folderForTest();
    writeProtos(opened, out);
    expect(buf("lint", out)).toBe("");
    expect(readFileSync(join(out, name), "utf8")).toContain("example.com/annotations");
  });

  test("is named as the cause if it also has something of its own", async () => {
    expect(await reasonsOf(openApi({ proto: vendoring("bool upload = 9;") }))).toEqual([
      expect.stringMatching(/^Cannot derive the trash and the revisions: Error .*"response_body"/),
      `Your copy of ${name} lacks part of the engine's; remove it.`,
    ]);
  });
});
