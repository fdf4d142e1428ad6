/** Protos as teams keep them: with buf's files, copies, links and odd names. */

import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { compile } from "../../src/protos/compile.js";
import { openApi } from "../../src/protos/open.js";
import { findSources } from "../../src/protos/sources.js";
import { folderForTest, folderWith } from "../support/folders.js";
import { protoFile, reasonsOf, shelf } from "../support/protos.js";

const NAME = "library/v1/library.proto";
const NEW = protoFile(shelf("string theme = 1; string room = 2;"));
const OLD = protoFile(shelf("string theme = 1;"));
const WITH_MONEY = protoFile(`import "acme/money.proto"; ${shelf("acme.types.Money price = 1;")}`);
const MONEY = 'syntax = "proto3"; package acme.types; message Money { int64 cents = 1; }';

const v2 = (...paths) =>
  `version: v2\nmodules:\n${paths.map((one) => `  - path: ${one}\n`).join("")}`;

/** Each name, with the file that is read for it. */
function chosenIn(folder, path = "") {
  const { files } = findSources(join(folder, path));
  return Object.fromEntries([...files].map(([name, file]) => [name, relative(folder, file.path)]));
}

async function fieldsServed(proto) {
  const { api } = await openApi({ proto });
  return api.resources[0].ownFields.map(({ name }) => name);
}

describe("with an older copy in build/", () => {
  const copies = { [`proto/${NAME}`]: NEW, [`build/${NAME}`]: OLD };

  test("the one in buf.yaml's module is served", async () => {
    const folder = folderWith({ ...copies, "buf.yaml": v2("proto") });
    expect(await fieldsServed(folder)).toEqual(["theme", "room"]);
    expect(chosenIn(folder, "build")).toEqual({ [NAME]: `build/${NAME}` });
  });

  test.each([
    ["v2 with excludes", { "buf.yaml": `${v2("proto")}    excludes: [proto/old]` }],
    ["v2 with includes", { "buf.yaml": `${v2("proto")}    includes: [proto/library]` }],
    [
      "a buf.work.yaml over v1",
      {
        "buf.work.yaml": "version: v1\ndirectories: [proto]",
        "proto/buf.yaml": "version: v1\nbuild: {excludes: [old]}",
      },
    ],
    ["v1beta1", { "buf.yaml": "version: v1beta1\nbuild: {roots: [proto], excludes: [proto/old]}" }],
  ])("%s picks the file that buf picks", (_, configs) => {
    const folder = folderWith({ ...copies, [`proto/old/${NAME}`]: OLD, ...configs });
    const options = { cwd: folder, encoding: "utf8" } as const;
    const listed = execFileSync(resolve("node_modules/.bin/buf"), ["ls-files"], options);
    expect(listed).toBe(`proto/${NAME}\n`);
    for (const path of ["", "proto", "proto/library/v1", `proto/${NAME}`]) {
      expect(chosenIn(folder, path), path).toEqual({ [NAME]: `proto/${NAME}` });
    }
  });

  test.each([
    ["no buf.yaml", {}],
    ["a buf.yaml that covers only one", { "proto/buf.yaml": "version: v1" }],
    ["a buf.yaml that names both", { "buf.yaml": v2("build", "proto") }],
  ])("%s has both refused by name", async (_, configs) => {
    const folder = folderWith({ ...copies, ...configs });
    const both = `${join(folder, "build", NAME)} and ${join(folder, "proto", NAME)}`;
    expect(await reasonsOf(compile(folder))).toEqual([
      expect.stringContaining(`${both} differ, and both are ${NAME}`),
    ]);
  });

  test("a copy that is the same does no harm", () => {
    const folder = folderWith({ ...copies, [`build/${NAME}`]: NEW });
    expect(findSources(folder).names).toEqual([NAME]);
  });
});

describe("an import whose package differs from its folder", () => {
  const files = { [`proto/${NAME}`]: WITH_MONEY, "third_party/acme/money.proto": MONEY };
  const chosen = { [NAME]: `proto/${NAME}`, "acme/money.proto": "third_party/acme/money.proto" };

  test("is found in another module, of which nothing else is compiled or served", async () => {
    const folder = folderWith({
      ...files,
      "buf.yaml": v2("proto", "third_party"),
      "third_party/acme/money.proto": `${MONEY} service Bank {}`,
      "third_party/acme/unused.proto": 'import "not/here.proto";',
      "acme/money.proto": "stale",
    });
    const { api } = await openApi({ proto: folder });
    expect(api.serviceName).toBe("library.v1.ShelfService");
    expect(api.notices).toEqual(["acme.types.Bank is only imported, not served."]);
    for (const path of ["proto", `proto/${NAME}`]) expect(chosenIn(folder, path)).toEqual(chosen);
  });

  test("is found with no buf.yaml, unless two files could be meant", () => {
    expect(chosenIn(folderWith(files))).toEqual(chosen);
    const folder = folderWith({ ...files, "vendor/acme/money.proto": `${MONEY} message More {}` });
    expect(() => findSources(folder)).toThrow(/third_party.* and .*vendor.* differ/);
  });

  test.each(["import'acme/money.proto'", 'import /* a */ public "acme/" // b\n "money.proto"'])(
    "may be written %j",
    (statement) => {
      const text = `option go_package = 'a//b'; ${statement};`;
      expect(chosenIn(folderWith({ ...files, [`proto/${NAME}`]: NEW + text }))).toEqual(chosen);
    },
  );
});

test.each([
  ["version: v2\nmodules: [", /buf\.yaml: .* at line 2/],
  ["version: v2\nmodules: proto", /buf\.yaml: `modules` must be a list/],
  ["version: v2\nmodules: [proto]", /buf\.yaml: it has "proto" where keys and values belong/],
  ["version: v3", /buf\.yaml: its version is not/],
  [v2("protos"), /buf\.yaml names .*protos, which is no folder/],
])("the buf.yaml %j is refused with the cause", (yaml, message) => {
  expect(() => findSources(folderWith({ "buf.yaml": yaml, [NAME]: NEW }))).toThrow(message);
});

test("links that lead in circles, or to a file that is there anyway, are passed over", () => {
  const folder = folderWith({ [`proto/${NAME}`]: NEW, [`build/${NAME}`]: OLD });
  const links = { self: "self", here: ".", up: "..", alias: "library/v1", "library/back": ".." };
  for (const [link, to] of Object.entries(links)) symlinkSync(to, join(folder, "proto", link));
  expect(chosenIn(folder, "proto")).toEqual({ [NAME]: `proto/${NAME}` });

  symlinkSync("gone", join(folder, "proto/lost.proto"));
  expect(() => chosenIn(folder, "proto")).toThrow(/^Cannot read .*lost\.proto: no such file/);
});

const utf16 = (text) => Buffer.from(text, "utf16le");

test("odd names and encodings load", async () => {
  const imports = ["big", "bare", "marked"].map((name) => `import "${name}.proto";`).join("");
  const part = (name) => `syntax = "proto3"; package library.v1; message ${name} {} // é`;
  const folder = folderWith({
    "12:30 a=b/x.proto/LIBRARY.PROTO": utf16(`\ufeff${NEW} ${imports}`),
    "12:30 a=b/x.proto/big.proto": utf16(`\ufeff${part("Big")}`).swap16(),
    "12:30 a=b/x.proto/bare.proto": utf16(part("Bare")),
    "12:30 a=b/x.proto/marked.proto": `\ufeff${part("Marked")}`,
    "12:30 a=b/x.proto/-dash.proto": part("Dash"),
  });
  const { texts } = await compile(join(folder, "12:30 a=b"));
  expect(texts.get("big.proto")).toBe(part("Big"));
  expect(texts.size).toBe(5);
  expect(await fieldsServed(join(folder, "12:30 a=b/x.proto/LIBRARY.PROTO"))).toContain("room");
});

test("an error names the team's own file", async () => {
  const folder = folderWith({ [`a: b/${NAME}`]: protoFile('import "../up.proto";') });
  expect(await reasonsOf(compile(folder))).toContainEqual(
    expect.stringContaining(`${join(folder, "a: b", NAME)}:2:1: Import "../up.proto"`),
  );
});

test("the temporary folder may have any name, and one that is of no use is named", async () => {
  const folder = folderWith({ [NAME]: NEW });
  const odd = folderForTest("a:b=");
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("TMPDIR", odd);
  expect((await compile(folder)).texts.has(NAME)).toBe(true);
  vi.stubEnv("TMPDIR", join(odd, "absent"));
  await expect(compile(folder)).rejects.toThrow(/temporary folder .*absent: no such.*set TMPDIR/);
});
