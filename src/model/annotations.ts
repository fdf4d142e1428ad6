/** Reads the options and comments that the protos put on their elements. */

import type { DescField, DescFile, DescMessage, DescMethod, DescService } from "@bufbuild/protobuf";
import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { FieldBehavior } from "../../gen/aep/api/field_behavior.js";
import { FieldInfo } from "../../gen/aep/api/field_info.js";
import { OperationInfo } from "../../gen/aep/api/operation.js";
import { ResourceDescriptor } from "../../gen/aep/api/resource.js";
import { HttpRule } from "../../gen/google/api/http.js";

type Element = DescField | DescMessage | DescMethod | DescService;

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

export function resourceOption(message: DescMessage): ResourceDescriptor | undefined {
  const bytes = optionBytes(message, 1266);
  return bytes && ResourceDescriptor.decode(bytes);
}

export function operationOption(method: DescMethod): OperationInfo | undefined {
  const bytes = optionBytes(method, 1264);
  return bytes && OperationInfo.decode(bytes);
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

export type Behavior = "REQUIRED" | "OUTPUT_ONLY" | "INPUT_ONLY" | "IMMUTABLE";

export function hasBehavior(field: DescField, behavior: Behavior): boolean {
  const { fieldBehavior } = FieldInfo.decode(optionBytes(field, 1265) ?? new Uint8Array());
  return fieldBehavior.includes(FieldBehavior[`FIELD_BEHAVIOR_${behavior}`]);
}

/** Where an element is in its file, in the numbering of `descriptor.proto`. */
function locate(element: Element): { file: DescFile; path: number[] } {
  const within = (parent: Element, list: number, index: number) => {
    const { file, path } = locate(parent);
    return { file, path: [...path, list, index] };
  };
  if (element.kind === "field") {
    return within(element.parent, 2, element.parent.proto.field.indexOf(element.proto));
  }
  if (element.kind === "rpc") {
    return within(element.parent, 2, element.parent.proto.method.indexOf(element.proto));
  }
  const { file } = element;
  if (element.kind === "service") {
    return { file, path: [6, file.proto.service.indexOf(element.proto)] };
  }
  return element.parent
    ? within(element.parent, 3, element.parent.proto.nestedType.indexOf(element.proto))
    : { file, path: [4, file.proto.messageType.indexOf(element.proto)] };
}

/** The leading comment as paragraphs, without the `(-- … --)` notes that are meant for tools. */
export function commentOf(element: Element): string {
  const { file, path } = locate(element);
  const location = file.proto.sourceCodeInfo?.location.find(
    (candidate) =>
      candidate.path.length === path.length && candidate.path.every((n, i) => n === path[i]),
  );
  return (location?.leadingComments ?? "")
    .replace(/\(--.*?--\)/gs, "")
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.replace(/\s+/g, " ").trim())
    .join("\n\n")
    .trim();
}
