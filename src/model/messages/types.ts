/** Compiles message descriptors, once, to the plain description that every call then uses. */

import {
  type DescEnum,
  type DescField,
  type DescMessage,
  type Registry,
  ScalarType,
} from "@bufbuild/protobuf";
import {
  Edition,
  isWrapperDesc,
  NullValueSchema,
  FeatureSet_FieldPresence as Presence,
} from "@bufbuild/protobuf/wkt";
import {
  camelCase,
  type EnumType,
  type Field,
  type MessageType,
  type ScalarKind,
  scalarZero,
  type ValueType,
} from "../../aep/fields.js";
import { behaviorsOf, isIndexed, isUnique } from "../descriptors/annotations.js";
import { commentOf } from "../descriptors/source-info.js";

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
  "google.protobuf.Struct": { kind: "json", holds: "object" },
  "google.protobuf.ListValue": { kind: "json", holds: "array" },
  "google.protobuf.Value": { kind: "json", holds: "anything" },
};

const messages = new WeakMap<DescMessage, MessageType>();
const enums = new WeakMap<DescEnum, EnumType>();
const descriptors = new WeakMap<object, DescMessage | DescField | DescEnum>();

export function descriptorOf(compiled: MessageType): DescMessage;
export function descriptorOf(compiled: Field): DescField;
export function descriptorOf(compiled: EnumType): DescEnum;
export function descriptorOf(compiled: MessageType | Field): DescMessage | DescField;
export function descriptorOf(compiled: MessageType | EnumType): DescMessage | DescEnum;
export function descriptorOf(compiled: object) {
  return descriptors.get(compiled);
}

export function messageType(descriptor: DescMessage): MessageType {
  const known = messages.get(descriptor);
  if (known) return known;
  const fields: Field[] = [];
  const byName = new Map<string, Field>();
  const type = { fullName: descriptor.typeName, comment: commentOf(descriptor), fields, byName };
  // Registered before its fields are, so that a message may contain itself.
  messages.set(descriptor, type);
  descriptors.set(type, descriptor);
  const oneofs = descriptor.oneofs.map(({ name }) => ({ name, fields: [] as Field[] }));
  for (const declared of descriptor.fields) {
    const oneof = oneofs.find(({ name }) => name === declared.oneof?.name);
    const field = { ...compileField(declared), oneof };
    oneof?.fields.push(field);
    fields.push(field);
    descriptors.set(field, declared);
    byName.set(declared.jsonName, field).set(field.property, field);
  }
  for (const field of fields) byName.set(field.name, field);
  return type;
}

/** For a message of the engine's own, which every registry has. */
export function messageTypeNamed(registry: Registry, typeName: string): MessageType {
  const descriptor = registry.getMessage(typeName);
  if (!descriptor) throw new Error(`The descriptors lack ${typeName}`);
  return messageType(descriptor);
}

function compileField(field: DescField): Omit<Field, "oneof"> {
  const { name, fieldKind } = field;
  const behaviors = behaviorsOf(field);
  const outputOnly = behaviors.has("OUTPUT_ONLY") || behaviors.has("IDENTIFIER");
  const isTextTime = name === "expire_time" && outputOnly && field.scalar === ScalarType.STRING;
  return {
    name,
    number: field.number,
    column: name,
    property: camelCase(name),
    type: isTextTime ? { kind: "timestamp", asText: true } : valueType(field),
    shape: fieldKind === "list" || fieldKind === "map" ? fieldKind : "single",
    keyType: fieldKind === "map" ? { kind: scalarKinds[field.mapKey] } : undefined,
    hasPresence: field.presence !== Presence.IMPLICIT,
    unsetAs: defaultOf(field),
    mustBeSet: field.presence === Presence.LEGACY_REQUIRED,
    required: behaviors.has("REQUIRED"),
    outputOnly,
    inputOnly: behaviors.has("INPUT_ONLY"),
    immutable: behaviors.has("IMMUTABLE"),
    indexed: isIndexed(field),
    unique: isUnique(field),
    comment: commentOf(field),
  };
}

function defaultOf(field: DescField): unknown {
  if (field.fieldKind !== "scalar" && field.fieldKind !== "enum") return undefined;
  const isProto3 = field.parent.file.edition === Edition.EDITION_PROTO3;
  if (isProto3 || field.oneof || field.presence === Presence.IMPLICIT) return undefined;
  if (field.enum) return field.getDefaultValue() ?? field.enum.values[0]?.number;
  const declared = field.getDefaultValue() ?? scalarZero(valueType(field));
  return field.scalar === ScalarType.FLOAT ? Math.fround(Number(declared)) : declared;
}

function valueType(field: DescField): ValueType {
  if (field.enum) return enumType(field.enum);
  if (!field.message) return { kind: scalarKinds[field.scalar] };
  const { message } = field;
  if (isWrapperDesc(message)) return valueType(message.fields[0]);
  const wellKnown = wellKnownTypes[field.message.typeName];
  return wellKnown ?? { kind: "message", message: messageType(field.message) };
}

function enumType(descriptor: DescEnum): EnumType {
  const known = enums.get(descriptor);
  if (known) return known;
  const names = new Map(descriptor.values.map(({ number, name }) => [number, name]));
  const numbers = new Map(descriptor.values.map(({ number, name }) => [name, number]));
  const stored = { storedNames: new Map(names), storedNumbers: new Map(numbers) };
  const isNull = descriptor.typeName === NullValueSchema.typeName;
  const jsonNames = new Map(
    descriptor.values.toReversed().map(({ number, name }) => [number, isNull ? null : name]),
  );
  const type: EnumType = { kind: "enum", names, jsonNames, numbers, ...stored };
  enums.set(descriptor, type);
  descriptors.set(type, descriptor);
  return type;
}
