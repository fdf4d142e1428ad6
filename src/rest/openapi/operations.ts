/** One route of one method as an OpenAPI path and operation. */

import type { Registry } from "@bufbuild/protobuf";
import { type Field, nestedType } from "../../aep/fields.js";
import type { Collection } from "../../model/resources.js";
import type { Binding } from "../router.js";
import type { Examples } from "./examples.js";
import { offeredFields, parametersOf, rulesOf } from "./parameters.js";
import { responsesOf } from "./responses.js";
import type { Json, Schemas } from "./schemas.js";

/** What all the operations of a document draw on. */
interface Sources {
  schemas: Schemas;
  examples: Examples;
  registry: Registry;
}

const IRREGULAR = new Map([
  ["trash", "trash_entry"],
  ["history", "change"],
]);

/** Each ID is named as in the pattern of the collection that it is in. */
export function templateOf({ route }: Binding, collections: readonly Collection[]): string {
  const segments = route.segments.map((segment, index) => {
    if (segment !== "*") return segment;
    const names = route.segments.slice(0, index).filter((one) => one !== "*");
    const pattern = collections.find((one) => one.segments.join() === names.join())?.pattern;
    const singular = IRREGULAR.get(names.join()) ?? names.at(-1)?.replace(/s$/, "");
    return pattern?.split("/").at(-1) ?? `{${singular}_id}`;
  });
  return `/${[...route.prefix, ...segments].join("/")}${route.verb && `:${route.verb}`}`;
}

export function operationOf(binding: Binding, template: string, sources: Sources): Json {
  const { comment } = binding.method;
  return {
    // A summary is plain text, where a description is Markdown.
    summary: comment.split(/(?<=\.)\s/)[0]?.replaceAll("`", ""),
    description: comment,
    parameters: parametersOf(binding, template, sources.schemas),
    requestBody: requestBodyOf(binding, sources),
    responses: responsesOf(binding, sources.schemas, sources.registry),
  };
}

function requestBodyOf(binding: Binding, { schemas, examples }: Sources): Json | undefined {
  const { method, route } = binding;
  if (route.body === "*") {
    const fields = offeredFields(binding);
    const schema = schemas.object(method.request, fields, (field) => rulesOf(binding, field));
    const content = { "application/json": { schema, example: examples.body(method, fields) } };
    const required = fields.some((field) => field.required);
    return { description: fieldList(fields), required, content };
  }
  const type = route.body && nestedType(route.body);
  if (!type) return undefined;
  if (route.httpMethod !== "PATCH") {
    return { required: true, content: { "application/json": { schema: schemas.reference(type) } } };
  }
  // With an example of its own making, an explorer would overwrite every field.
  const patch = { schema: schemas.patchReference(type), example: {} };
  const writable = type.fields.filter((field) => !field.outputOnly);
  return {
    description: `Only the fields to change; \`null\` clears one.\n\n${fieldList(writable)}`,
    required: true,
    content: { "application/merge-patch+json": patch, "application/json": patch },
  };
}

/** An explorer hides the schema while its user types a body, and shows this instead. */
const fieldList = (fields: readonly Field[]): string =>
  fields.map(({ name, comment }) => `- \`${name}\`: ${comment}`).join("\n");
