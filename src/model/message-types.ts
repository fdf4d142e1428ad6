/** Compiles message descriptors, once, to the plain description that every call then uses. */

import { type DescEnum, type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";
import {
  camelCase,
  type Field,
  type MessageType,
  type ScalarKind,
  type ValueType,
} from "../aep/fields.js";
import { commentOf, hasBehavior, isIndexed } from "./annotations.js";
import { unservable } from "./unservable.js";

const scalarKinds: Record<ScalarType, ScalarKind> = {
  [ScalarType.DOUBLE]: "double",
  [ScalarType.FLOAT]: "float",
  [ScalarType.INT64]: "int64",
  [ScalarType.SINT64]: "int64",
  [ScalarType.SFIXED64]: "int64",
  [ScalarType.UINT64]: "uint64",
  [ScalarType.FIXED64]: "uint64",
  [ScalarType.INT32]: "int32",
  [ScalarType.SINT32]: "int32",
  [ScalarType.SFIXED32]: "int32",
  [ScalarType.UINT32]: "uint32",
  [ScalarType.FIXED32]: "uint32",
  [ScalarType.BOOL]: "bool",
  [ScalarType.STRING]: "string",
  [ScalarType.BYTES]: "bytes",
};

const wellKnownTypes: Record<string, ValueType> = {
  "google.protobuf.Timestamp": { kind: "timestamp" },
  "google.protobuf.Duration": { kind: "duration" },
  "google.protobuf.FieldMask": { kind: "mask" },
  "google.protobuf.Any": { kind: "any" },
};

const compiled = new WeakMap<DescMessage, MessageType>();

export function messageType(descriptor: DescMessage): MessageType {
  const known = compiled.get(descriptor);
  if (known) return known;
  const fields: Field[] = [];
  const byName = new Map<string, Field>();
  const type = { fullName: descriptor.typeName, comment: commentOf(descriptor), fields, byName };
  // Registered before its fields are, so that a message may contain itself.
  compiled.set(descriptor, type);
  for (const field of descriptor.fields.map(compileField)) {
    fields.push(field);
    byName.set(field.property, field).set(field.name, field);
  }
  return type;
}

function compileField(field: DescField): Field {
  const { name, fieldKind } = field;
  if (hasBehavior(field, "INPUT_ONLY")) throw unservable(`${field}`, "INPUT_ONLY is not supported");
  return {
    name,
    column: name,
    property: camelCase(name),
    type: valueType(field),
    shape: fieldKind === "list" || fieldKind === "map" ? fieldKind : "single",
    keyType: fieldKind === "map" ? { kind: scalarKinds[field.mapKey] } : undefined,
    hasPresence: fieldKind === "message" || field.proto.proto3Optional || field.oneof !== undefined,
    required: hasBehavior(field, "REQUIRED"),
    outputOnly: hasBehavior(field, "OUTPUT_ONLY"),
    immutable: hasBehavior(field, "IMMUTABLE"),
    indexed: isIndexed(field),
    comment: commentOf(field),
  };
}

function valueType(field: DescField): ValueType {
  if (field.enum) return enumType(field.enum);
  if (!field.message) {
    const kind = scalarKinds[field.scalar];
    const isTextTime =
      kind === "string" && field.name === "expire_time" && hasBehavior(field, "OUTPUT_ONLY");
    return isTextTime ? { kind: "timestamp", asText: true } : { kind };
  }
  const { typeName } = field.message;
  const wellKnown = wellKnownTypes[typeName];
  if (wellKnown) return wellKnown;
  if (typeName.startsWith("google.protobuf.") && typeName !== "google.protobuf.Empty") {
    throw unservable(`${field}`, `${typeName} is not supported; use an optional or a map`);
  }
  return { kind: "message", message: messageType(field.message) };
}

function enumType({ values }: DescEnum): ValueType {
  return {
    kind: "enum",
    names: new Map(values.map(({ number, name }) => [number, name])),
    numbers: new Map(values.map(({ number, name }) => [name, number])),
  };
}
