/** The codec for messages that have no stubs, on bytes that a careful client would not send. */

import { expect, test } from "vitest";
import { CreateBookRequest } from "../../gen/example/bookstore/v1/book.js";
import { bookstore } from "../../src/bookstore/definition.js";
import { loadApi } from "../../src/model/api.js";
import { codecOf } from "../../src/model/messages/codec.js";
import { descriptorOf } from "../../src/model/messages/types.js";
import { taskType } from "./task-type.js";

const codec = codecOf(descriptorOf(taskType));
const decode = (hex) => codec.decode(Buffer.from(hex.replaceAll(" ", ""), "hex"));

test.each([
  ["an unknown field is skipped", "f8 07 01 0a 01 61", { title: "a" }],
  ["a field of another wire type is unknown", "08 01", { title: "" }],
  ["the last member of a oneof wins", "72 01 61 7a 00", { blockingTask: undefined, review: {} }],
  ["a map entry may lack its parts", "22 00", { labels: new Map([["", ""]]) }],
  ["an empty wrapper is a zero", "9a 01 00", { rank: 0n }],
])("%s", (_, hex, expected) => {
  expect(decode(hex)).toMatchObject(expected);
});

test.each([
  ["a field that is cut short", "0a 05 61"],
  ["a field that runs past its message", "4a 02 0a 02 61 61"],
  ["a message that is longer than its input", "4a 7f"],
])("%s is refused", (_, hex) => {
  expect(() => decode(hex)).toThrow();
});

test("nesting is refused long before the stack ends", () => {
  const nested = (depth) => (depth === 0 ? null : [nested(depth - 1)]);
  const roundTrip = (result) => codec.decode(codec.encode({ result }).finish()).result;
  expect(roundTrip(nested(32))).toEqual(nested(32));
  expect(() => roundTrip(nested(60))).toThrow(/nested more than 100 deep/);
});

test("a request's message that comes in parts is merged, for an API with stubs too", () => {
  const { requestCodec } = loadApi(bookstore).methods.find(({ name }) => name === "CreateBook");
  const parts = [{ price: 7, isbn: ["a"] }, { isbn: ["b"] }].map((book) =>
    CreateBookRequest.encode(CreateBookRequest.fromPartial({ book })).finish(),
  );
  const whole = CreateBookRequest.fromPartial({ book: { price: 7, isbn: ["a", "b"] } });
  // As text, from which the digest of an idempotent request is made.
  expect(JSON.stringify(requestCodec.decode(Buffer.concat(parts)))).toBe(JSON.stringify(whole));
});
