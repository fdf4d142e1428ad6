import { readFileSync } from "node:fs";
import { createFileRegistry, fromBinary, getOption } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { expect, test } from "vitest";
import { FieldBehavior } from "../../gen/aep/api/field_behavior.js";
import { bookstore } from "../../src/bookstore/definition.js";

const registry = createFileRegistry(
  fromBinary(FileDescriptorSetSchema, readFileSync(bookstore.descriptors)),
);
const fieldInfo = registry.getExtension("aep.api.field_info");

function unmarkedFields(message) {
  if (!message || message.typeName.startsWith("google.")) return [];
  return message.fields.flatMap((field) => {
    const behaviors = getOption(field, fieldInfo).fieldBehavior.map((one) => FieldBehavior[one]);
    if (behaviors.includes("FIELD_BEHAVIOR_OUTPUT_ONLY")) return [];
    const isMarked = behaviors.some((name) => /_(REQUIRED|OPTIONAL)$/.test(name));
    return [...(isMarked ? [] : [String(field)]), ...unmarkedFields(field.message)];
  });
}

test("every field of a request says whether it is required (AEP-203)", () => {
  const { methods } = registry.getService(bookstore.service.fullName);
  expect(methods.flatMap(({ input }) => unmarkedFields(input))).toEqual([]);
});
