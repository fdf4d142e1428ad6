/** Messages to proto3 JSON, with `snake_case` names and with zero values written out. */

import { create, type Registry, toJson } from "@bufbuild/protobuf";
import { type Any, AnySchema, DurationSchema } from "@bufbuild/protobuf/wkt";
import { standIn } from "../aep/field-defaults.js";
import type { Field, Message, MessageType, ValueType } from "../aep/fields.js";
import { resourceOption } from "../model/descriptors/annotations.js";
import { codecOf } from "../model/messages/codec.js";
import { decode } from "../model/messages/stubs.js";
import { messageType } from "../model/messages/types.js";

export function writeMessage(
  type: MessageType,
  message: Message,
  registry: Registry,
  withInputOnly = false,
): Message {
  const json: Message = {};
  for (const field of type.fields) {
    const { name, property, inputOnly } = field;
    if (inputOnly && !withInputOnly) continue;
    const value = message[property] === undefined ? standIn(field) : message[property];
    if (value === undefined || (value === "" && name === "next_page_token")) continue;
    json[name] = writeField(field, value, registry, withInputOnly);
  }
  return json;
}

export function writeField(
  { type, shape }: Field,
  value: unknown,
  registry: Registry,
  withInputOnly = false,
): unknown {
  const write = (item: unknown) => writeValue(type, item, registry, withInputOnly);
  if (shape === "single") return write(value);
  if (Array.isArray(value)) return value.map(write);
  const entries = [...(value as Map<unknown, unknown>)];
  return Object.fromEntries(entries.map(([key, item]) => [key, write(item)]));
}

export function writeValue(
  type: ValueType,
  value: unknown,
  registry: Registry,
  withInputOnly = false,
): unknown {
  switch (type.kind) {
    case "message":
      return writeMessage(type.message, value as Message, registry, withInputOnly);
    case "timestamp":
      return value instanceof Date ? value.toISOString() : value;
    case "enum":
      return type.jsonNames.has(Number(value)) ? type.jsonNames.get(Number(value)) : value;
    case "int64":
    case "uint64":
    case "mask":
      return String(value);
    case "bytes":
      return Buffer.from(value as Uint8Array).toString("base64");
    case "float":
      return Number.isFinite(value) ? shortestFloat(Number(value)) : String(value);
    case "double":
      return Number.isFinite(value) ? value : String(value);
    case "duration":
      return toJson(DurationSchema, create(DurationSchema, value as Message));
    case "any":
      return writeAny(create(AnySchema, value as Message), registry);
    default:
      return value;
  }
}

/** A resource reads inside an `Any` as it does anywhere else. */
function writeAny(any: Any, registry: Registry): unknown {
  const inner = registry.getMessage(any.typeUrl.replace(/.*\//, ""));
  if (!inner || !resourceOption(inner)) {
    return toJson(AnySchema, any, { registry, alwaysEmitImplicit: true, useProtoFieldName: true });
  }
  const resource = decode(codecOf(inner), any.value);
  return { "@type": any.typeUrl, ...writeMessage(messageType(inner), resource, registry) };
}

/** 0.1 rather than 0.10000000149011612, which is the same 32-bit number. */
function shortestFloat(value: number): number {
  const candidates = [6, 7, 8].map((digits) => Number(value.toPrecision(digits)));
  return candidates.find((candidate) => Math.fround(candidate) === value) ?? value;
}
