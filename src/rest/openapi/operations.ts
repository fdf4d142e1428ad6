/** One route of one method as an OpenAPI path and operation. */

import { type Field, nestedType } from "../../aep/fields.js";
import type { Collection } from "../../model/resources.js";
import { answersNothing, responseType } from "../gateway.js";
import { queryFields } from "../query.js";
import type { Binding } from "../router.js";
import { type Json, problemReference, type Schemas } from "./schemas.js";

export const SHARED_PARAMETERS = {
  "If-Match": "Go ahead only if the target has one of these etags, or with `*` if it exists.",
  "If-None-Match":
    "Go ahead only if the target has none of these etags, or with `*` if it does not exist.",
  "Idempotency-Key":
    "Makes the call safe to retry: for 24 hours, the same key gives the first answer.",
};

export const PROBLEM_RESPONSE = {
  description: "An error.",
  content: { "application/problem+json": { schema: problemReference } },
};

/** Each ID is named as in the pattern of the collection that it is in. */
export function templateOf({ route }: Binding, collections: readonly Collection[]): string {
  const segments = route.segments.map((segment, index) => {
    if (segment !== "*") return segment;
    const names = route.segments.slice(0, index).filter((one) => one !== "*");
    const pattern = collections.find((one) => one.segments.join() === names.join())?.pattern;
    const singular = names.join() === "trash" ? "trash_entry" : names.at(-1)?.replace(/s$/, "");
    return pattern?.split("/").at(-1) ?? `{${singular}_id}`;
  });
  return `/${segments.join("/")}${route.verb && `:${route.verb}`}`;
}

export function operationOf(
  binding: Binding,
  template: string,
  tag: string,
  schemas: Schemas,
): Json {
  const { name, comment } = binding.method;
  return {
    operationId: name,
    tags: [tag],
    // A summary is plain text, where a description is Markdown.
    summary: comment.split(/(?<=\.)\s/)[0]?.replaceAll("`", ""),
    description: comment,
    parameters: parametersOf(binding, template, schemas),
    requestBody: requestBodyOf(binding, schemas),
    responses: responsesOf(binding, schemas),
  };
}

/** A header stands in for the idempotency key, and a top-level `parent` is always empty. */
const offeredFields = (binding: Binding): Field[] =>
  queryFields(binding).filter(({ name }) => name !== "idempotency_key" && name !== "parent");

function parametersOf(binding: Binding, template: string, schemas: Schemas): Json[] {
  const { method, route } = binding;
  const inPath = [...template.matchAll(/\{(\w+)\}/g)].map(([, name = ""]) => ({
    name,
    in: "path",
    required: true,
    description: `The ID of the ${name.replace(/_id$/, "").replaceAll("_", " ")}.`,
    schema: { type: "string" },
  }));
  const inQuery = (route.body === "*" ? [] : offeredFields(binding)).map((field) => ({
    name: field.name,
    in: "query",
    description: field.comment,
    schema: schemas.field(field),
  }));
  const isWrite = method.request.byName.has("idempotency_key");
  const headers = [
    ...(route.variable?.field.name === "path" && (isWrite || method.action.verb === "get")
      ? ["If-Match", "If-None-Match"]
      : []),
    ...(isWrite ? ["Idempotency-Key"] : []),
  ];
  return [
    ...inPath,
    ...inQuery,
    ...headers.map((name) => ({ $ref: `#/components/parameters/${name}` })),
  ];
}

function requestBodyOf(binding: Binding, schemas: Schemas): Json | undefined {
  const { method, route } = binding;
  if (route.body === "*") {
    const fields = offeredFields(binding);
    // An explorer would otherwise fill in `force` and `validate_only` for its user.
    const example = Object.fromEntries(
      fields.filter((one) => one.required).map(({ name }) => [name, ""]),
    );
    const content = {
      "application/json": { schema: schemas.object(method.request, fields), example },
    };
    const required = fields.some((field) => field.required);
    return { description: fieldList(fields), required, content };
  }
  const type = route.body && nestedType(route.body);
  if (!type) return undefined;
  if (route.httpMethod !== "PATCH") {
    return { required: true, content: { "application/json": { schema: schemas.reference(type) } } };
  }
  // With an example of its own making, an explorer would overwrite every field.
  const patch = { schema: schemas.object(type, type.fields, { isPatch: true }), example: {} };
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

function responsesOf(binding: Binding, schemas: Schemas): Json {
  const problems = { default: { $ref: "#/components/responses/problem" } };
  if (answersNothing(binding)) return { 204: { description: "Done." }, ...problems };
  const type = responseType(binding);
  const isEmpty = type.fullName === "google.protobuf.Empty";
  const content = {
    "application/json": { schema: isEmpty ? { type: "object" } : schemas.reference(type) },
  };
  const hasEtag = type.byName.has("etag");
  const headers = hasEtag
    ? { ETag: { description: "The resource's `etag`.", schema: { type: "string" } } }
    : undefined;
  const { httpMethod } = binding.route;
  return {
    200: { description: isEmpty ? "Done." : type.comment, headers, content },
    ...(httpMethod === "PUT" && { 201: { description: "Created.", headers, content } }),
    ...(httpMethod === "GET" &&
      hasEtag && { 304: { description: "`If-None-Match` has the etag." } }),
    ...problems,
  };
}
