/** Message types as JSON Schema, in the form that the AEP tools read. */

import type { Field, MessageType, ValueType } from "../../aep/fields.js";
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
  "undelete.v1.TrashEntry": {
    singular: "trash-entry",
    plural: "trash",
    patterns: ["trash/{trash_entry_id}"],
    parents: [],
    type: "undelete.aep.dev/trash-entry",
  },
  "undelete.v1.TrashContent": {
    singular: "trash-content",
    plural: "contents",
    patterns: ["trash/{trash_entry_id}/contents/{trash_content_id}"],
    parents: ["trash-entry"],
    type: "undelete.aep.dev/trash-content",
  },
};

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
    const resource = ENGINE_RESOURCES[type.fullName] ?? this.resources.get(type);
    const name = resource?.singular ?? type.fullName.replace(`${this.packageName}.`, "");
    if (!this.all[name]) {
      // Reserved first, because a message may contain itself.
      this.all[name] = {};
      this.all[name] = {
        ...this.object(type, type.fields),
        ...(resource && { "x-aep-resource": resource }),
      };
    }
    return pointerTo(name);
  }

  /** Only what the server insists on is `required`: a zero or an empty list is a value. */
  object(type: MessageType, fields: readonly Field[], { isPatch = false } = {}): Json {
    const required = fields.filter((field) => field.required && !isPatch && cannotBeZero(field));
    const properties = fields.map((field) => [field.name, this.property(field, isPatch)]);
    return {
      type: "object",
      description: type.comment,
      properties: Object.fromEntries(properties),
      ...(required.length > 0 && { required: required.map((field) => field.name) }),
    };
  }

  field({ type, shape }: Field): Json {
    const value = this.value(type);
    if (shape === "list") return { type: "array", items: value };
    return shape === "map" ? { type: "object", additionalProperties: value } : value;
  }

  /** In a merge patch, null clears a field or removes a key of a map. */
  private patch(field: Field): Json {
    if (field.shape !== "map") return orNull(this.field(field));
    return orNull({ type: "object", additionalProperties: orNull(this.value(field.type)) });
  }

  private property(field: Field, isPatch: boolean): Json {
    return {
      ...(isPatch && !field.outputOnly ? this.patch(field) : this.field(field)),
      description: field.comment,
      ...(field.outputOnly && { readOnly: true }),
    };
  }

  private value(type: ValueType): Json {
    if (type.kind === "message") return this.reference(type.message);
    return type.kind === "enum"
      ? { type: "string", enum: [...type.numbers.keys()] }
      : simpleSchemas[type.kind];
  }
}

const cannotBeZero = ({ shape, type, hasPresence }: Field): boolean =>
  hasPresence || (shape === "single" && (type.kind === "string" || type.kind === "bytes"));

function annotate(collection: Collection) {
  const { singular, plural, pattern, typeName } = collection;
  const owner = ownerOf(collection);
  const parents = owner ? [owner.singular] : [];
  return { singular, plural, patterns: [pattern], parents, type: typeName };
}
