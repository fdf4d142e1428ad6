/** A team's own copies of the files that the engine supplies, which may be of any age. */

import type {
  DescriptorProto,
  EnumDescriptorProto,
  FieldDescriptorProto,
  FileDescriptorProto,
} from "@bufbuild/protobuf/wkt";

type Files = readonly FileDescriptorProto[];

function declaredIn(
  scope: string,
  messages: DescriptorProto[],
  enums: EnumDescriptorProto[],
  fields: FieldDescriptorProto[],
): string[] {
  return [
    ...fields.map(({ name, number, type, typeName }) => [scope, name, number, type, typeName]),
    ...enums.flatMap((type) => type.value.map((one) => [scope, type.name, one.name, one.number])),
    ...messages.flatMap(({ name, nestedType, enumType, field, extension }) => [
      [scope, name],
      ...declaredIn(`${scope}.${name}`, nestedType, enumType, [...field, ...extension]),
    ]),
  ].map(String);
}

const declarationsOf = (file: FileDescriptorProto): string[] =>
  declaredIn(file.package, file.messageType, file.enumType, file.extension);

function hasAllOf(file: FileDescriptorProto, other: FileDescriptorProto): boolean {
  const declared = new Set(declarationsOf(file));
  return declarationsOf(other).every((one) => declared.has(one));
}

/** Each copy that lacks something which the supplied file has, with that file. */
export const lackingCopies = (files: Files, supplied: Files) =>
  files.flatMap((copy) => {
    const ours = supplied.find(({ name }) => name === copy.name);
    return ours && !hasAllOf(copy, ours) ? [{ copy, ours }] : [];
  });

/**
 * The supplied files that take the place of older copies. A copy with anything of its own stays,
 * since the API may use that. So do its options, which say where the team's stubs go.
 */
export const replacementsFor = (files: Files, supplied: Files): FileDescriptorProto[] =>
  lackingCopies(files, supplied)
    .filter(({ copy, ours }) => hasAllOf(ours, copy))
    .map(({ copy, ours }) => ({ ...ours, options: copy.options }));
