import { expect, test } from "vitest";
import { fitValues } from "../../src/aep/field-fit.js";
import { messageTypeNamed } from "../../src/model/messages/types.js";
import { openProto, shelf } from "../support/protos.js";

const { api } = await openProto(
  shelf(`
    enum Size { SIZE_UNSPECIFIED = 0; BIG = 1; }
    string the_text = 1; bytes data = 2; bool flag = 3; int32 small = 4; uint64 large = 5;
    float ratio = 6; Size size = 7; google.protobuf.Timestamp time = 8;
    google.protobuf.Duration span = 9; google.protobuf.Struct extra = 10;
    google.protobuf.Value anything = 11; repeated Shelf shelves = 12; map<int32, string> names = 13;
    oneof choice { string left = 14; string right = 15; }`),
);
const type = messageTypeNamed(api.registry, "library.v1.Shelf");
const circle = { shelves: [] };
circle.shelves.push(circle);

test.each([
  ["a promise", Promise.resolve({}), "library.v1.Shelf"],
  ["a proto's spelling", { the_text: "a" }, "the_text"],
  ["half a character", { theText: "\ud800" }, "theText"],
  ["text for bytes", { data: "YQ==" }, "data"],
  ["a number for a bool", { flag: 1 }, "flag"],
  ["a fraction", { small: 1.5 }, "small"],
  ["too large an integer", { small: 2 ** 31 }, "small"],
  ["a negative unsigned integer", { large: -1n }, "large"],
  ["a number that is already rounded", { large: 2 ** 53 }, "large"],
  ["too large a float", { ratio: 1e39 }, "ratio"],
  ["an enum's name", { size: "BIG" }, "size"],
  ["a number that an enum lacks", { size: 2 }, "size"],
  ["an invalid Date", { time: new Date("never") }, "time"],
  ["text for a time", { time: "2030-01-01T00:00:00Z" }, "time"],
  ["a duration in other units", { span: { minutes: 1 } }, "span"],
  ["a duration of two signs", { span: { seconds: 1, nanos: -1 } }, "span"],
  ["a Date inside JSON", { extra: { a: [new Date()] } }, "extra"],
  ["NaN as JSON", { anything: Number.NaN }, "anything"],
  ["JSON that holds itself", { extra: circle }, "extra"],
  ["an object for a map", { names: { 1: "a" } }, "names"],
  ["a key of another type", { names: new Map([["1", "a"]]) }, "names's key"],
  ["a missing element", { shelves: [{}, undefined] }, "shelves[1]"],
  ["a typo further in", { shelves: [{ shelves: [{ flg: true }] }] }, "shelves[0].shelves[0].flg"],
  ["a message that holds itself", circle, Array(33).fill("shelves[0]").join(".")],
])("%s does not fit", (_, given, field) => {
  expect(fitValues(type, given).faults.map((fault) => fault.field)).toEqual([field]);
});

test("two members of a oneof do not fit", () => {
  expect(fitValues(type, { left: "", right: "" }).faults).toHaveLength(2);
});

test("what fits is given as the engine holds it", () => {
  const given = {
    theText: null,
    anything: null,
    small: 1n,
    large: 2,
    ratio: 0.1,
    span: { seconds: 3 },
    shelves: [{ flag: true }],
    left: "a",
    right: undefined,
  };
  expect(fitValues(type, given)).toEqual({
    faults: [],
    values: {
      theText: "",
      anything: null,
      small: 1,
      large: 2n,
      ratio: Math.fround(0.1),
      span: { seconds: 3n, nanos: 0 },
      shelves: [expect.objectContaining({ flag: true, large: 0n, names: new Map() })],
      left: "a",
    },
  });
});
