/** Messages to proto3 JSON, with `snake_case` names and with zero values written out. */

import { create, type Registry, toJson } from "@bufbuild/protobuf";
import { AnySchema, DurationSchema } from "@bufbuild/protobuf/wkt";
import type { Message, MessageType, ValueType } from "../aep/fields.js";

export function writeMessage(type: MessageType, message: Message, registry: Registry): Message {
  const json: Message = {};
  for (const { name, property, type: valueType, shape, inputOnly } of type.fields) {
    if (inputOnly) continue;
    const value = message[property];
    if (value === undefined || (value === "" && name === "next_page_token")) continue;
    if (shape === "single") json[name] = writeValue(valueType, value, registry);
    else if (Array.isArray(value))
      json[name] = value.map((item) => writeValue(valueType, item, registry));
    else if (value instanceof Map) {
      json[name] = Object.fromEntries(
        [...value].map(([key, item]) => [key, writeValue(valueType, item, registry)]),
      );
    }
  }
  return json;
}

function writeValue(type: ValueType, value: unknown, registry: Registry): unknown {
  switch (type.kind) {
    case "message":
      return writeMessage(type.message, value as Message, registry);
    case "timestamp":
      return value instanceof Date ? value.toISOString() : value;
    case "enum":
      return type.names.get(Number(value)) ?? value;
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
    case "any": {
      const options = { registry, alwaysEmitImplicit: true, useProtoFieldName: true };
      return toJson(AnySchema, create(AnySchema, value as Message), options);
    }
    default:
      return value;
  }
}

/** 0.1 rather than 0.10000000149011612, which is the same 32-bit number. */
function shortestFloat(value: number): number {
  const candidates = [6, 7, 8].map((digits) => Number(value.toPrecision(digits)));
  return candidates.find((candidate) => Math.fround(candidate) === value) ?? value;
}
