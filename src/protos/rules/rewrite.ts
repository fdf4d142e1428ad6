/** Copies of an API's descriptors with other rules: the library cannot be told to skip one. */

import {
  clearExtension,
  clone,
  create,
  createFileRegistry,
  type DescField,
  type DescMessage,
  type FileRegistry,
  setExtension,
} from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import * as validate from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";
import { type Expression, optionsOf, rulesIn } from "./expressions.js";

/** A registry whose messages of these names may be changed. */
function copyOf(registry: FileRegistry, messages: readonly DescMessage[]) {
  const changing = new Set(messages.map(({ file }) => file));
  const file = [...registry.files].map((one) =>
    changing.has(one) ? clone(FileDescriptorProtoSchema, one.proto) : one.proto,
  );
  const copy = createFileRegistry(create(FileDescriptorSetSchema, { file }));
  return { copy, copies: messages.flatMap(({ typeName }) => copy.getMessage(typeName) ?? []) };
}

export function withoutRules(
  registry: FileRegistry,
  messages: readonly DescMessage[],
): FileRegistry {
  const { copy, copies } = copyOf(registry, messages);
  for (const { proto, fields, oneofs } of copies) {
    if (proto.options) clearExtension(proto.options, validate.message);
    for (const { proto } of fields)
      if (proto.options) clearExtension(proto.options, validate.field);
    for (const { proto } of oneofs)
      if (proto.options) clearExtension(proto.options, validate.oneof);
  }
  return copy;
}

/** Every expression of the messages holds, except for `kept`, which becomes `text`. */
export function withOneExpression(
  registry: FileRegistry,
  messages: readonly DescMessage[],
  kept: Expression,
  text: string,
): FileRegistry {
  const { copy, copies } = copyOf(registry, messages);
  for (const element of copies.flatMap((message) => [message, ...message.fields])) {
    const options = optionsOf(element);
    for (const [rule, subject] of rulesIn(options)) {
      const isKept =
        String(element) === String(kept.element) &&
        subject === kept.subject &&
        rule.expression === kept.text;
      rule.expression = isKept ? text : "true";
    }
    setOptions(element, options);
  }
  return copy;
}

function setOptions(element: DescMessage | DescField, options: ReturnType<typeof optionsOf>): void {
  const held = element.proto.options;
  if (held?.$typeName === "google.protobuf.FieldOptions" && "type" in options) {
    setExtension(held, validate.field, options);
  } else if (held?.$typeName === "google.protobuf.MessageOptions" && "oneof" in options) {
    setExtension(held, validate.message, options);
  }
}
