/** Message types as JSON Schema, in the form that the AEP tools read. */

import {
  type Field,
  type MessageType,
  nestedType,
  takesNull,
  type ValueType,
} from "../../aep/fields.js";
import { type Collection, collectionsOf, ownerOf, type Resource } from "../../model/resources.js";

export type Json = Record<string, unknown>;

const simpleSchemas = {
  string: { type: "string" },
  bytes: { type: "string", format: "byte" },
  bool: { type: "boolean" },
  int32: { type: "integer", format: "int32" },
  uint32: { type: "integer", format: "int64", minimum: 0 },
  int64: { type: "string", format: "int64" },
  uint64: { type: "string", pattern: "^\\d+$" },
  float: { type: "number", format: "float" },
  double: { type: "number", format: "double" },
  timestamp: { type: "string", format: "date-time" },
  duration: { type: "string", pattern: "^-?\\d+(\\.\\d+)?s$", examples: ["30s"] },
  mask: { type: "string" },
  any: { type: "object", properties: { "@type": { type: "string" } }, additionalProperties: true },
};

const jsonSchemas = {
  object: { type: "object", additionalProperties: true },
  array: { type: "array", items: {} },
  anything: {},
};

/** Over HTTP the variables of a problem are members of their own, not `extra_details`. */
const PROBLEM = {
  type: "object",
  description: "An error (RFC 9457). Further members hold the variables of its detail.",
  required: ["type", "status", "title", "detail", "instance"],
  properties: {
    type: { type: "string", description: "A stable URI that ends in the name of the reason." },
    status: { type: "integer", description: "The HTTP status code." },
    title: { type: "string", description: "A short summary of this type of problem." },
    detail: { type: "string", description: "What went wrong this time, and what to do next." },
    instance: { type: "string", description: "Ends in the request ID that the server logs." },
    deleted_path: { type: "string", description: "For RESOURCE_DELETED, what to undelete." },
    delete_time: {
      ...simpleSchemas.timestamp,
      description: "For RESOURCE_DELETED, when it was deleted.",
    },
    expire_time: {
      ...simpleSchemas.timestamp,
      description: "For RESOURCE_DELETED, when it is gone for good.",
    },
  },
  additionalProperties: true,
};

type AepResource = ReturnType<typeof annotate>;

/** The AEP tools take whatever has a Get or a List for a resource, and check its name. */
const ENGINE_RESOURCES: Record<string, AepResource> = {
  "aep.api.Operation": {
    singular: "operation",
    plural: "operations",
    patterns: ["operations/{operation_id}"],
    parents: [],
    type: "aep.dev/operation",
  },
  "undelete.v1.Change": {
    singular: "change",
    plural: "history",
    patterns: ["history/{change_id}"],
    parents: [],
    type: "undelete.aep.dev/change",
  },
  "undelete.v1.TrashEntry": {
    singular: "trash-entry",
    plural: "trash",
    patterns: ["trash/{trash_entry_id}"],
    parents: [],
    type: "undelete.aep.dev/trash-entry",
  },
};

/** Listed, so named as a resource is; but with no `path` it is none. */
const LISTED_NAMES: Record<string, string> = { "undelete.v1.TrashContent": "trash-content" };

/** The AEP linter wants these to be plain strings even in a patch (AEP-143); "" clears one. */
const STANDARD_CODE = /^((currency|language|region)_code|content_type|time_zone|utc_offset)$/;

const pointerTo = (name: string): Json => ({ $ref: `#/components/schemas/${name}` });

/** The AEP tools cannot read a list of types. */
const orNull = (schema: Json): Json => ({ anyOf: [schema, { type: "null" }] });

export const problemReference = pointerTo("problem");

/** Collects the schemas that the document refers to. */
export class Schemas {
  readonly all: Record<string, Json> = { problem: PROBLEM };
  private readonly resources: Map<MessageType, AepResource>;

  constructor(
    resources: readonly Resource[],
    private readonly packageName: string,
  ) {
    const collections = resources.flatMap(collectionsOf);
    this.resources = new Map(collections.map((one) => [one.type, annotate(one)]));
  }

  reference(type: MessageType): Json {
    if (type.fullName === "aep.api.ProblemDetails") return problemReference;
    return this.define(type, "", () => this.object(type, type.fields));
  }

  /** A message as a merge patch, in which nothing is required and null clears. */
  patchReference(type: MessageType): Json {
    return this.define(type, ".patch", () =>
      objectOf(type, type.fields, (one) => (one.outputOnly ? this.field(one) : this.patch(one))),
    );
  }

  /** Only what the server insists on is `required`: a zero or an empty list is a value. */
  object(
    type: MessageType,
    fields: readonly Field[],
    rulesOf?: (field: Field) => Json | undefined,
  ): Json {
    // Answers have the same schema as requests, and lack what is input only.
    const required = fields.filter((one) => isInsistedOn(one) && !one.inputOnly);
    const schemaOf = (field: Field): Json => ({
      ...this.field(field),
      ...(field.required && cannotBeEmpty(field) && { minLength: 1 }),
      ...rulesOf?.(field),
    });
    return {
      ...objectOf(type, fields, schemaOf),
      ...(required.length > 0 && { required: required.map((field) => field.name) }),
    };
  }

  field({ type, shape }: Field): Json {
    const value = this.value(type);
    if (shape === "list") return { type: "array", items: value };
    return shape === "map" ? { type: "object", additionalProperties: value } : value;
  }

  private define(type: MessageType, suffix: string, build: () => Json): Json {
    const { fullName } = type;
    const resource = ENGINE_RESOURCES[fullName] ?? this.resources.get(type);
    const own = LISTED_NAMES[fullName] ?? fullName.replace(`${this.packageName}.`, "");
    const name = (resource?.singular ?? own) + suffix;
    if (!Object.hasOwn(this.all, name)) {
      // Reserved first, because a message may contain itself.
      this.all[name] = {};
      this.all[name] = { ...build(), ...(resource && { "x-aep-resource": resource }) };
    }
    return pointerTo(name);
  }

  /** A patch goes on into a message, and into a map, where null removes a key. */
  private patch(field: Field): Json {
    if (STANDARD_CODE.test(field.name)) return this.field(field);
    const nested = nestedType(field);
    if (nested) return orNull(this.patchReference(nested));
    if (field.shape !== "map") return orNull(this.field(field));
    const { type } = field;
    const entry = type.kind === "message" ? this.patchReference(type.message) : this.value(type);
    return orNull({ type: "object", additionalProperties: orNull(entry) });
  }

  private value(type: ValueType): Json {
    if (type.kind === "message") return this.reference(type.message);
    if (type.kind === "json") return jsonSchemas[type.holds];
    if (takesNull(type)) return { type: "null" };
    return type.kind === "enum"
      ? { type: "string", enum: [...type.numbers.keys()] }
      : simpleSchemas[type.kind];
  }
}

function objectOf(type: MessageType, fields: readonly Field[], schemaOf: (field: Field) => Json) {
  const properties = fields.map((field) => [
    field.name,
    {
      ...schemaOf(field),
      description: field.comment,
      ...(field.outputOnly && { readOnly: true }),
      ...(field.inputOnly && { writeOnly: true }),
    },
  ]);
  return { type: "object", description: type.comment, properties: Object.fromEntries(properties) };
}

const cannotBeEmpty = ({ shape, type, hasPresence, unsetAs }: Field): boolean =>
  (!hasPresence || unsetAs !== undefined) &&
  shape === "single" &&
  (type.kind === "string" || type.kind === "bytes");

const isInsistedOn = (field: Field): boolean =>
  field.required ? field.hasPresence || cannotBeEmpty(field) : field.mustBeSet && !field.outputOnly;

function annotate(collection: Collection) {
  const { singular, plural, pattern, typeName } = collection;
  const owner = ownerOf(collection);
  const parents = owner && !owner.isOutside ? [owner.singular] : [];
  return { singular, plural, patterns: [pattern], parents, type: typeName };
}
