/** Reads the options that the protos put on their elements. */

import type { DescField, DescMessage, DescMethod } from "@bufbuild/protobuf";
import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { FieldInfo } from "../../../gen/aep/api/field_info.js";
import { OperationInfo } from "../../../gen/aep/api/operation.js";
import { ResourceDescriptor } from "../../../gen/aep/api/resource.js";
import { HttpRule } from "../../../gen/google/api/http.js";
import type { Element } from "./source-info.js";

/** An option may be written in several parts, which merge when they are joined. */
function optionBytes(element: Element, number: number): Uint8Array | undefined {
  const parts = (element.proto.options?.$unknown ?? [])
    .filter((option) => option.no === number && option.wireType === WireType.LengthDelimited)
    .map((option) => new BinaryReader(option.data).bytes());
  return parts.length > 0 ? Buffer.concat(parts) : undefined;
}

function flagOption(element: Element, number: number): boolean {
  const option = element.proto.options?.$unknown?.findLast(
    ({ no, wireType }) => no === number && wireType === WireType.Varint,
  );
  return option !== undefined && new BinaryReader(option.data).bool();
}

/** `(undelete.v1.indexed)`. */
export const isIndexed = (field: DescField): boolean => flagOption(field, 50302);

/** `(undelete.v1.unique)`. */
export const isUnique = (field: DescField): boolean => flagOption(field, 50303);

/** `(undelete.v1.revisions)`. */
export const keepsRevisions = (message: DescMessage): boolean => flagOption(message, 50301);

/** `(undelete.v1.retention)`. */
export function retentionOf(message: DescMessage): string | undefined {
  const bytes = optionBytes(message, 50304);
  return bytes && new TextDecoder().decode(bytes);
}

/** `(google.api.resource)`. */
export const isGoogleResource = (message: DescMessage): boolean =>
  optionBytes(message, 1053) !== undefined;

export function resourceOption(message: DescMessage): ResourceDescriptor | undefined {
  const bytes = optionBytes(message, 1266);
  return bytes && ResourceDescriptor.decode(bytes);
}

export function operationOption(method: DescMethod): OperationInfo | undefined {
  const bytes = optionBytes(method, 1264);
  if (!bytes) return undefined;
  // AEP-151 lets the package be left out where it is the method's own.
  const inFull = (name: string) =>
    name === "" || name.includes(".") ? name : `${method.parent.file.proto.package}.${name}`;
  const { responseType, metadataType } = OperationInfo.decode(bytes);
  return { responseType: inFull(responseType), metadataType: inFull(metadataType) };
}

/** The full name of the message in the operation that a method returns. */
export const operationResponseType = (method: DescMethod): string | undefined =>
  operationOption(method)?.responseType;

/** The type of the resource whose path a field holds. */
export function referencedType(field: DescField): string | undefined {
  const bytes = optionBytes(field, 1265);
  return bytes && FieldInfo.decode(bytes).resourceReference[0];
}

export function httpOption(method: DescMethod): HttpRule | undefined {
  const bytes = optionBytes(method, 72295728);
  return bytes && HttpRule.decode(bytes);
}

/** In the order of their numbers, from 1, on which `aep.api` and `google.api` agree. */
const BEHAVIORS = [
  "OPTIONAL",
  "REQUIRED",
  "OUTPUT_ONLY",
  "INPUT_ONLY",
  "IMMUTABLE",
  "UNORDERED_LIST",
  "NON_EMPTY_DEFAULT",
  "IDENTIFIER",
] as const;

/** From `(aep.api.field_info).field_behavior` and `(google.api.field_behavior)` alike. */
export function behaviorsOf(field: DescField): Set<(typeof BEHAVIORS)[number]> {
  const numbers: number[] = FieldInfo.decode(
    optionBytes(field, 1265) ?? new Uint8Array(),
  ).fieldBehavior;
  for (const { no, wireType, data } of field.proto.options?.$unknown ?? []) {
    if (no !== 1052) continue;
    const isPacked = wireType === WireType.LengthDelimited;
    const reader = new BinaryReader(isPacked ? new BinaryReader(data).bytes() : data);
    while (reader.pos < reader.len) numbers.push(reader.int32());
  }
  return new Set(numbers.flatMap((number) => BEHAVIORS[number - 1] ?? []));
}
