/** The body that an explorer offers for a custom method: one that works, and harms nothing. */

import type { Field } from "../../aep/fields.js";
import { referencedType } from "../../model/descriptors/annotations.js";
import type { Method } from "../../model/methods.js";
import type { Collection } from "../../model/resources.js";
import type { Json } from "./schemas.js";

const AHEAD_MS = 90 * 86_400_000;

export class Examples {
  constructor(
    private readonly collections: readonly Collection[],
    private readonly now: Date,
  ) {}

  /** Only what is required: an explorer would otherwise fill in `force` for its user. */
  body(method: Method, fields: readonly Field[]): Json {
    const required = fields.filter((field) => field.required || field.mustBeSet);
    return Object.fromEntries(
      required.map((field) => [field.name, this.text(method, field) ?? this.value(field)]),
    );
  }

  private text({ action, descriptor }: Method, { name, shape }: Field): string | undefined {
    if (name === "filter" && action.verb !== "custom") {
      const field = descriptor.name === "UndoChanges" ? "resource_path" : "original_path";
      return `${field}.endsWith("/example")`;
    }
    const declared = descriptor.input.fields.find((field) => field.name === name);
    const typeName = shape === "single" && declared && referencedType(declared);
    const target = this.collections.find((collection) => collection.typeName === typeName);
    return target?.pattern.replace(/\{\w+\}/g, "example");
  }

  private value({ shape, type }: Field): unknown {
    if (shape !== "single") return shape === "list" ? [] : {};
    switch (type.kind) {
      case "string":
        return "example";
      case "bytes":
        return btoa("example");
      case "bool":
        return false;
      case "int64":
      case "uint64":
        return "1";
      case "int32":
      case "uint32":
      case "float":
      case "double":
        return 1;
      case "enum":
        return [...type.numbers.keys()].at(-1);
      case "timestamp":
        return new Date(this.now.getTime() + AHEAD_MS).toISOString();
      case "duration":
        return "30s";
      case "mask":
        return "*";
      default:
        return {};
    }
  }
}
