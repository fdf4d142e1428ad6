/** Our binary and JSON forms against those of `@bufbuild/protobuf`, in each kind of proto file. */

import { fromBinary, fromJson, toBinary, toJson } from "@bufbuild/protobuf";
import { BinaryReader } from "@bufbuild/protobuf/wire";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { JsonReader } from "../../src/json/reader.js";
import { writeMessage } from "../../src/json/writer.js";
import { loadRegistry } from "../../src/model/descriptors/sets.js";
import { codecOf } from "../../src/model/messages/codec.js";
import { messageType } from "../../src/model/messages/types.js";
import { compile } from "../../src/protos/compile.js";
import { randomMessage } from "../service/protos/random-messages.js";
import { newFolder, removeFolder, writeFiles } from "../support/folders.js";
import { respell } from "./odd-wire.js";

const KEYS =
  "string bool int32 sint32 uint32 fixed32 sfixed32 int64 sint64 uint64 fixed64 sfixed64";
const KNOWN =
  "Timestamp Duration Struct Value ListValue NullValue Int64Value BytesValue FloatValue";
const TYPES = [
  ...`${KEYS} bytes float double Colour Part`.split(" "),
  ...KNOWN.split(" ").map((name) => `google.protobuf.${name}`),
];
const IMPORTS = ["timestamp", "duration", "struct", "wrappers"];

const DIALECTS = {
  proto2: {
    head: 'syntax = "proto2";',
    label: "optional",
    own: `required int32 n = 20; required Rank rank = 21; optional Rank last = 22;
      optional string motto = 23 [default = "hi"]; repeated sint64 tight = 24 [packed = true];
      enum Rank { FIRST = 1; SECOND = 2; }`,
  },
  proto3: {
    head: 'syntax = "proto3";',
    label: "",
    own: `optional int32 n = 20; optional Colour last = 22;
      repeated int32 loose = 24 [packed = false];`,
  },
  edition2023: {
    head: 'edition = "2023";',
    label: "",
    own: `int32 n = 20 [features.field_presence = LEGACY_REQUIRED];
      double plain = 21 [features.field_presence = IMPLICIT]; Rank last = 22 [default = SECOND];
      repeated int32 loose = 24 [features.repeated_field_encoding = EXPANDED];
      enum Rank { option features.enum_type = CLOSED; FIRST = 1; SECOND = 2; }`,
  },
};

const each = (types, first, spell) =>
  types.map((type, n) => `${spell(type)} field_${first + n} = ${first + n};`).join("\n");

const fileOf = (name, { head, label, own }) => `${head} package ${name};
  ${IMPORTS.map((one) => `import "google/protobuf/${one}.proto";`).join(" ")}
  enum Colour { option allow_alias = true; NONE = 0; RED = 1; CRIMSON = 1; BLACK = -1; }
  message Part {
    ${label} string constructor = 1; ${label} int64 valueOf = 2; ${label} Part to_string = 3;
    repeated int32 has_own_property = 4; ${label} Colour colour = 5;
    oneof pick { string text = 6; google.protobuf.Struct json = 7; }
    ${own}
  }
  message All {
    ${each(TYPES, 100, (type) => `${label} ${type}`)}
    ${each(TYPES, 200, (type) => `repeated ${type}`)}
    ${each(TYPES, 300, (type) => `map<string, ${type}>`)}
    ${each(KEYS.split(" "), 400, (type) => `map<${type}, string>`)}
    oneof choice { ${each(TYPES, 500, (type) => type)} }
  }`;

const files = Object.entries(DIALECTS).map(([name, one]) => [`${name}.proto`, fileOf(name, one)]);
const folder = writeFiles(newFolder(), Object.fromEntries(files));
const { descriptors } = await compile(folder).finally(() => removeFolder(folder));
const registry = loadRegistry(descriptors);

function formsOf(typeName) {
  const schema = registry.getMessage(typeName);
  const type = messageType(schema);
  function read(json) {
    const reader = new JsonReader();
    const message = reader.message(type, json);
    reader.finish();
    return message;
  }
  return {
    schema,
    read,
    write: (message) => JSON.parse(JSON.stringify(writeMessage(type, message, registry))),
    decode: (bytes) => codecOf(schema).decode(bytes),
    encode: (message) => codecOf(schema).encode(message).finish(),
  };
}

const RUNS = { seed: 2023, numRuns: Number(process.env.CODEC_RUNS ?? 15), endOnFailure: true };
const AS_OURS = { useProtoFieldName: true, alwaysEmitImplicit: true };

/** Both spellings are valid: we always write milliseconds, and a float's shortest digits. */
const loosely = (json) =>
  JSON.parse(JSON.stringify(json).replaceAll(".000Z", "Z"), (_, value) =>
    typeof value === "number" ? Math.fround(value) : value,
  );

function hasAllRequired(schema, message) {
  try {
    return toBinary(schema, message) !== undefined;
  } catch {
    return false;
  }
}

describe.each(Object.keys(DIALECTS))("in %s", (dialect) => {
  const { schema, read, write, decode, encode } = formsOf(`${dialect}.All`);
  const messages = randomMessage(schema, 1).map((json) => fromJson(schema, json));

  test("both forms are read and written as the library does", () => {
    const agrees = fc.property(messages, (theirs) => {
      const ours = decode(toBinary(schema, theirs));
      expect(fromBinary(schema, encode(ours))).toEqual(theirs);
      expect(read(toJson(schema, theirs))).toEqual(ours);
      // The library rounds a float to 32 bits only when it encodes it.
      expect(fromBinary(schema, toBinary(schema, fromJson(schema, write(ours))))).toEqual(theirs);
      expect(loosely(write(ours))).toEqual(loosely(toJson(schema, theirs, AS_OURS)));
    });
    fc.assert(agrees, RUNS);
  });

  test("odd but valid bytes mean the same", () => {
    const choices = fc.infiniteStream(fc.noBias(fc.nat()));
    const agrees = fc.property(messages, messages, choices, (first, second, stream) => {
      const both = Buffer.concat([first, second].map((one) => toBinary(schema, one)));
      const odd = respell(schema, both, (limit) => stream.next().value % limit);
      const theirs = fromBinary(schema, odd, { readUnknownFields: false });
      // A rival in a oneof may come between the parts of a message, and leave an invalid half.
      fc.pre(hasAllRequired(schema, theirs));
      expect(fromBinary(schema, encode(decode(odd)))).toEqual(theirs);
    });
    fc.assert(agrees, RUNS);
  });
});

describe("we differ on purpose", () => {
  const { schema, read, write, decode, encode } = formsOf("proto2.Part");
  const all = formsOf("proto3.All");
  const bytes = (hex) => Uint8Array.from(Buffer.from(hex.replaceAll(" ", ""), "hex"));

  test("a field of another wire type is unknown, as the encoding guide says, not misread", () => {
    const textForNumber = bytes("12 02 28 01");
    expect(fromBinary(schema, textForNumber)).toMatchObject({ valueOf$: 2n, colour: 1 });
    expect(decode(textForNumber)).toEqual(decode(bytes("")));
  });

  test("a field that runs past its message is refused, not completed from the next", () => {
    const overrun = bytes("1a 02 0a 02 28 01");
    expect(fromBinary(schema, overrun).toString$.constructor$).toBe("\x28\x01");
    expect(() => decode(overrun)).toThrow("runs past");
  });

  test("the caller decides how text is decoded, so that no bad byte is stored as U+FFFD", () => {
    const strict = (text) => new TextDecoder("utf-8", { fatal: true }).decode(text);
    expect(fromBinary(schema, bytes("0a 01 ff")).constructor$).toBe("\ufffd");
    expect(() => decode(new BinaryReader(bytes("0a 01 ff"), strict))).toThrow();
  });

  test("a number that a closed enum lacks is kept, so that a write is refused, not emptied", () => {
    expect(fromBinary(schema, bytes("b0 01 07")).last).toBe(1);
    expect(decode(bytes("b0 01 07")).last).toBe(7);
  });

  test("a missing required field is sent as its default, so that clients can read it", () => {
    expect(() => toBinary(schema, fromBinary(schema, bytes("")))).toThrow("required");
    expect(toJson(schema, fromBinary(schema, encode(read({}))))).toEqual({ n: 0, rank: "FIRST" });
    expect(write(read({}))).toMatchObject({ n: 0, rank: "FIRST" });
  });

  test("null in a map is no entry, because a merge patch removes a key with it", () => {
    const json = { field_300: { a: null } };
    expect(() => fromJson(all.schema, json)).toThrow();
    expect(all.read(json).field300).toEqual(new Map());
  });

  test.each([
    ["a number that an enum lacks, which no row could name", { field_115: 7 }],
    ["an integer that JSON has already rounded", { field_107: 2 ** 60 }],
    ["a number in JavaScript's own spelling", { field_102: "0x10" }],
    ["a day that does not exist", { field_117: "2030-02-30T00:00:00Z" }],
  ])("we refuse %s", (_, json) => {
    expect(() => fromJson(all.schema, json)).not.toThrow();
    expect(() => all.read(json)).toThrow("must be");
  });

  test("a time is kept to the millisecond, as MongoDB keeps it", () => {
    const json = { field_117: "2030-01-01T00:00:00.123456Z" };
    expect(toJson(all.schema, fromJson(all.schema, json)).field117).toBe(json.field_117);
    expect(all.write(all.read(json)).field_117).toBe("2030-01-01T00:00:00.123Z");
  });
});

test.each([
  ["two members of a oneof", { field_500: "a", field_501: true }],
  ["a field by both of its names", { field_100: "a", field100: "a" }],
  ["null in a list", { field_200: [null] }],
])("like the library, we refuse %s", (_, json) => {
  const { schema, read } = formsOf("proto3.All");
  expect(() => fromJson(schema, json)).toThrow();
  expect(() => read(json)).toThrow();
});
