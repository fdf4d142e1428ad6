/** Data outlives a proto in which every field, enum value and inner type has another name. */

import { fromBinary, fromJson, toBinary } from "@bufbuild/protobuf";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Deployment, ownDeployment } from "../../support/driver/deployment.js";
import { describeApi } from "../../support/driver/messages.js";
import { newId, pathsOf } from "../../support/driver/paths.js";
import { openProto, shelf } from "../../support/protos.js";
import { randomMessage } from "./random-messages.js";

const KEYS =
  "string bool int32 sint32 sfixed32 uint32 fixed32 int64 sint64 sfixed64 uint64 fixed64";
const WRAPPED = "Double Float Int64 UInt64 Int32 UInt32 Bool String Bytes";
const TYPES = [
  ...`${KEYS} bytes float double OldMood OldPart google.type.Money`.split(" "),
  ...`Timestamp Duration Struct Value ListValue ${WRAPPED.replace(/\w+/g, "$&Value")}`
    .split(" ")
    .map((name) => `google.protobuf.${name}`),
];

const shapesOf = (type) => [type, `optional ${type}`, `repeated ${type}`, `map<string, ${type}>`];

let count = 100;
const declare = (types) => types.map((type) => `${type} old_${++count} = ${count};`).join("\n");

const EVERY_KIND = `
  option (undelete.v1.revisions) = true;
  enum OldMood { OLD_NONE = 0; OLD_CALM = 1; OLD_WILD = -2; }
  message OldPart { ${declare(["string", "OldMood", "OldPart", "map<string, uint64>"])} }
  ${declare(TYPES.flatMap(shapesOf))}
  ${declare(KEYS.split(" ").map((key) => `map<${key}, string>`))}
  oneof old_choice { ${declare(TYPES)} }`;

const renamed = (text) =>
  text
    .replace(/\bold_/g, "new_")
    .replace(/\bOld/g, "New")
    .replace(/\bOLD_/g, "NEW_");

/** The same database, served with the old names and, from `rename` on, with the new ones too. */
async function versionsOf(context, fields) {
  const [before, after] = await Promise.all(
    [fields, renamed(fields)].map(async (text) => (await openProto(shelf(text))).source),
  );
  const old = await ownDeployment(context, before).start();
  async function rename() {
    const deployment = new Deployment(after);
    context.onTestFinished(() => deployment.checkAndStop());
    return deployment.start({ mongodbUri: old.mongodbUri });
  }
  return { before, after, old, rename };
}

test("random messages of every kind of field come back exactly", async (context) => {
  const { before, after, old, rename } = await versionsOf(context, EVERY_KIND);
  const [oldType, newType] = [before, after].map((one) =>
    describeApi(one).registry.getMessage("library.v1.Shelf"),
  );
  const transports = fc.constantFrom("gRPC", "REST");
  const cases = fc.tuple(randomMessage(oldType), transports, transports);

  /** The binary form knows no names, so it says what a value should be under either. */
  const convert = (json, from, to) =>
    describeApi(before).toPlain(to, fromBinary(to, toBinary(from, fromJson(from, json))));

  async function storeAndDelete([values, transport]) {
    const { path } = await old[transport].call("CreateShelf", { id: newId(), shelf: values });
    await old[transport].call("DeleteShelf", { path });
    return path;
  }

  async function expectRestored(server, path, [values, , transport]) {
    const { call } = server[transport];
    const expected = convert({ ...values, path }, oldType, newType);
    const exactly = (json) => convert(json, newType, newType);
    const deleted = await call("GetDeletedShelf", { path: `deleted-${path}` });
    const own = Object.entries(deleted).filter(([name]) => name.startsWith("new_"));
    expect(exactly({ ...Object.fromEntries(own), path })).toEqual(expected);
    expect(exactly((await call("UndeleteDeletedShelf", { path: deleted.path })).shelf)).toEqual(
      expected,
    );
    const revision = await call("GetShelfRevision", { path: `${path}/revisions/latest` });
    expect(exactly(revision.resource)).toEqual(expected);

    // What the new proto writes, an instance of the old one still reads.
    const copy = await call("CreateShelf", { id: newId(), shelf: expected });
    const seen = await old[transport].call("GetShelf", { path: copy.path });
    expect(convert({ ...seen, path }, oldType, newType)).toEqual(expected);
  }

  const early = fc.sample(cases, { seed: 301, numRuns: 8 });
  const paths = await Promise.all(early.map(storeAndDelete));
  const server = await rename();
  for (const [index, path] of paths.entries()) await expectRestored(server, path, early[index]);
  const property = fc.asyncProperty(cases, async (one) =>
    expectRestored(server, await storeAndDelete(one), one),
  );
  const numRuns = Number(process.env.RENAME_RUNS ?? 6);
  await fc.assert(property, { seed: 15_301, numRuns, endOnFailure: true });
}, 600_000);

test("filters, order and indexes follow a rename", async (context) => {
  const { old, rename } = await versionsOf(
    context,
    `option (undelete.v1.revisions) = true;
    enum OldMood { OLD_NONE = 0; OLD_CALM = 1; OLD_WILD = 2; }
    message OldPart { string old_text = 1; }
    string old_theme = 1 [(undelete.v1.indexed) = true];
    OldMood old_mood = 2 [(undelete.v1.indexed) = true];
    repeated OldPart old_parts = 3;
    OldPart old_part = 4;`,
  );
  const shelves = {
    a: {
      old_theme: "z",
      old_mood: "OLD_WILD",
      old_parts: [{ old_text: "x" }],
      old_part: { old_text: "2" },
    },
    b: { old_theme: "y", old_part: { old_text: "1" } },
  };
  for (const [id, shelf] of Object.entries(shelves))
    await old.gRPC.call("CreateShelf", { id, shelf });
  const indexes = await old.db.collection("shelves").indexes();
  const { call } = (await rename()).gRPC;
  expect(await old.db.collection("shelves").indexes()).toEqual(indexes);

  const QUERIES = [
    [{ filter: 'new_theme == "z"' }, "a"],
    [{ filter: 'new_mood == "NEW_WILD"' }, "a"],
    [{ filter: 'new_mood in ["NEW_NONE", 1]' }, "b"],
    [{ filter: "has(new_mood)" }, "a"],
    [{ filter: 'new_parts.exists(p, p.new_text == "x")' }, "a"],
    [{ filter: 'new_part.new_text == "1"' }, "b"],
    [{ order_by: "new_theme" }, "b a"],
    [{ order_by: "new_part.new_text" }, "b a"],
    [{ order_by: "new_mood" }, "b a"],
  ];
  async function expectAll(method) {
    for (const [query, ids] of QUERIES) {
      const paths = pathsOf((await call(method, query)).results);
      expect(paths.map((path) => path.at(-1)).join(" "), JSON.stringify(query)).toBe(ids);
    }
  }
  await expectAll("ListShelves");
  const history = { parent: "shelves/-", filter: 'resource.new_mood == "NEW_WILD"' };
  expect(pathsOf((await call("ListShelfRevisions", history)).results)).toEqual([
    "shelves/a/revisions/1",
  ]);
  for (const id of ["b", "a"]) await call("DeleteShelf", { path: `shelves/${id}` });
  await expectAll("ListDeletedShelves");
});
