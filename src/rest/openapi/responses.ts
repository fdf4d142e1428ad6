/** What one route answers. */

import type { Registry } from "@bufbuild/protobuf";
import { operationOption } from "../../model/descriptors/annotations.js";
import { messageType } from "../../model/messages/types.js";
import { answersNothing, responseType } from "../gateway.js";
import type { Binding } from "../router.js";
import { type Json, problemReference, type Schemas } from "./schemas.js";

export const PROBLEM_RESPONSE = {
  description: "An error.",
  content: { "application/problem+json": { schema: problemReference } },
};

const header = (description: string): Json => ({ description, schema: { type: "string" } });

const ETAG = { ETag: header("The resource's `etag`.") };
const LOCATION = { Location: header("The URL of the resource.") };
const DELETED_PATH = {
  "Deleted-Path": header("The path of this deletion, for a caller who may see the trash."),
};

export function responsesOf(binding: Binding, schemas: Schemas, registry: Registry): Json {
  const { verb } = binding.method.action;
  const problems = { default: { $ref: "#/components/responses/problem" } };
  if (answersNothing(binding)) {
    const headers = verb === "delete" ? DELETED_PATH : undefined;
    return { 204: { description: "Done.", headers }, ...problems };
  }
  const type = responseType(binding);
  const isEmpty = type.fullName === "google.protobuf.Empty";
  const schema = isEmpty ? { type: "object" } : bodySchema(binding, schemas, registry);
  const content = { "application/json": { schema } };
  const isLive = type === binding.method.action.collection?.resource.live.type;
  const etag = isLive || type.byName.has("etag") ? ETAG : undefined;
  const created = { ...etag, ...LOCATION };
  const headers = verb === "create" || verb === "undelete" ? created : etag;
  const { httpMethod } = binding.route;
  return {
    200: { description: isEmpty ? "Done." : type.comment, headers, content },
    ...(httpMethod === "PUT" && { 201: { description: "Created.", headers: created, content } }),
    ...(httpMethod === "GET" && etag && { 304: { description: "`If-None-Match` has the etag." } }),
    ...problems,
  };
}

/** A method that starts an operation names the messages which that operation will carry. */
function bodySchema(binding: Binding, schemas: Schemas, registry: Registry): Json {
  const general = schemas.reference(responseType(binding));
  const info = operationOption(binding.method.descriptor);
  if (!info) return general;
  function packed(typeName: string): Json | undefined {
    const descriptor = registry.getMessage(typeName);
    if (!descriptor) return undefined;
    const tag = { properties: { "@type": { const: `type.googleapis.com/${typeName}` } } };
    if (descriptor.fields.length === 0 || typeName.startsWith("google.protobuf.")) return tag;
    return { allOf: [schemas.reference(messageType(descriptor)), tag] };
  }
  const properties = { metadata: packed(info.metadataType), response: packed(info.responseType) };
  return { allOf: [general, { properties }] };
}
