import { readFileSync } from "node:fs";
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import {
  FieldDescriptorProtoSchema,
  FileDescriptorSetSchema,
  FieldDescriptorProto_Type as Type,
} from "@bufbuild/protobuf/wkt";
import { expect, test } from "vitest";
import { bookstore } from "../../src/bookstore/definition.js";
import { loadApi } from "../../src/model/api.js";

const original = readFileSync(bookstore.descriptors);
const named = (elements, name: string) => elements.find((element) => element.name === name);

/** Loads the Bookstore after `change` has edited a copy of its descriptors. */
function loadChanged(change) {
  const set = fromBinary(FileDescriptorSetSchema, Buffer.from(original));
  const files = set.file.filter((file) => file.package === "example.bookstore.v1");
  // Comments take most of the time, and are not under test.
  for (const file of set.file) file.sourceCodeInfo = undefined;
  const service = files.flatMap((file) => file.service)[0];
  const message = (name) =>
    named(
      files.flatMap((file) => file.messageType),
      name,
    );
  change({
    service,
    message,
    method: (name) => named(service.method, name),
    field: (owner, name) => named(message(owner).field, name),
    add(owner, name, type = Type.STRING, rest = {}) {
      const field = { name, jsonName: name, number: 99, type, label: 1, ...rest };
      message(owner).field.push(create(FieldDescriptorProtoSchema, field));
    },
  });
  return loadApi({ ...bookstore, descriptors: toBinary(FileDescriptorSetSchema, set) });
}

const set = Object.assign;

/** Options are bytes with their lengths, so the new text is as long as the old. */
function respell({ options }, from: string, to: string) {
  for (const option of options.$unknown) {
    const text = Buffer.from(option.data).toString("latin1");
    option.data = Buffer.from(text.replaceAll(from, to), "latin1");
  }
}

test("unchanged descriptors are served", () => {
  const { resources, notices } = loadChanged(() => {});
  expect(notices).toEqual([]);
  expect(resources.map(({ singular }) => singular)).toEqual(
    expect.arrayContaining(["publisher", "book", "book-edition", "isbn", "store", "item"]),
  );
});

test.each([
  [/Bookstore: the descriptor set lacks it/, (p) => set(p.service, { name: "Shop" })],
  [/ListBooks .*: streaming/, (p) => set(p.method("ListBooks"), { serverStreaming: true })],
  [/Isbn.sold .*: generate the stubs again/, (p) => p.add("Isbn", "sold", Type.INT64)],
  [/MoveItemRequest.note .*: generate the stubs again/, (p) => p.add("MoveItemRequest", "note")],
  [/DeletedStore .*: it needs the field `string city`/, (p) => p.add("Store", "city")],
  [/DeletedStore.city .*: the engine has no use for it/, (p) => p.add("DeletedStore", "city")],
  [
    /Item .*: the resource deleted-item is neither declared nor derived/,
    (p) => set(p.message("DeletedItem"), { options: undefined }),
  ],
  [
    /DeletedItem .*: its pattern must be/,
    (p) => respell(p.message("DeletedItem"), "/deleted-items/", "/removed-items/"),
  ],
])("the start stops with %s", (message, change) => {
  expect(() => loadChanged(change)).toThrow(
    new RegExp(`^Cannot serve .*${message.source}.*\\.$`, "m"),
  );
});

test("stubs that lack a method stop the start", () => {
  const { getBook, ...methods } = bookstore.service.methods;
  const service = { ...bookstore.service, methods };
  expect(() => loadApi({ ...bookstore, service })).toThrow(/GetBook .*: the stubs lack it/);
});

test("stubs that were generated with other options stop the start", () => {
  const { getBook } = bookstore.service.methods;
  const decode = (bytes) => ({ ...getBook.responseType.decode(bytes), price: "0" });
  const methods = {
    ...bookstore.service.methods,
    getBook: { ...getBook, responseType: { decode } },
  };
  const service = { ...bookstore.service, methods };
  expect(() => loadApi({ ...bookstore, service })).toThrow(
    /Book.price .*: generate the stubs again/,
  );
});
