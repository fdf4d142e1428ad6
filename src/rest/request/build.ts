/** Builds a method's request message from a route's variable, the query and the body. */

import { PATCH_MASK, type Patch, quoteMapKey } from "../../aep/field-mask.js";
import {
  emptyMessage,
  isMessage,
  type Message,
  type MessageType,
  nestedType,
} from "../../aep/fields.js";
import { JsonReader } from "../../json/reader.js";
import type { Match } from "../router.js";
import { patchMask } from "./merge-patch.js";
import { queryFields, readQuery } from "./query.js";

/** The URL wins over the body, except that either may ask for a dry run. */
export function buildRequest(match: Match, query: string, body: Message): Message {
  const { method, route, captured } = match;
  const reader = new JsonReader();
  const bodyField = route.body === "*" ? undefined : route.body;
  const bodyType = bodyField && nestedType(bodyField);
  const request: Patch = bodyType
    ? emptyMessage(method.request)
    : reader.message(method.request, body);
  const isDryRun = request.validateOnly === true;
  if (query !== "") readQuery(reader, match, query, request);
  if (route.variable) request[route.variable.field.property] = captured;
  if (isDryRun) request.validateOnly = true;
  if (bodyType) {
    const own = withoutParameters(reader, match, request, bodyType, body);
    request[bodyField.property] = reader.message(bodyType, own);
  }
  reader.finish();

  // A message cannot tell `0` from absent, and a JSON body can: the mask carries the difference.
  // Update and Apply get one even if their proto has no such field.
  const { verb } = method.action;
  const takesMask =
    verb === "update" || verb === "apply" || method.request.byName.has("update_mask");
  if (takesMask && bodyType && !namesFields(request.updateMask)) {
    const merges = route.httpMethod === "PATCH";
    const paths = pathsIn(bodyType, body, merges);
    if (merges) request[PATCH_MASK] = patchMask(bodyType, body);
    // An empty mask is no mask, so a body that sets nothing names a field that cannot be set.
    request.updateMask = paths.length > 0 ? paths : ["path"];
  }
  return request;
}

/**
 * Where the body is a resource, the request's other fields belong in the query. The AEP Terraform
 * provider also repeats the URL's ID in the body, which does no harm.
 */
function withoutParameters(
  reader: JsonReader,
  match: Match,
  request: Message,
  type: MessageType,
  body: Message,
): Message {
  const strays = Object.keys(body).filter((name) => !type.byName.has(name));
  if (strays.length === 0) return body;
  const { verb } = match.method.action;
  const id = verb === "create" ? request.id : match.captured.split("/").at(-1);
  const own = { ...body };
  for (const name of strays) {
    const field = match.method.request.byName.get(name);
    if (name === "id" && id) {
      if (body.id !== id) reader.report(name, "differs from the ID in the URL");
      delete own[name];
    } else if (field && queryFields(match).includes(field)) {
      reader.report(name, `is not a field of ${type.fullName}; send it as ?${field.name}=`);
      delete own[name];
    }
  }
  return own;
}

/** A form or a script may send `?update_mask=` with nothing after it, which is no mask. */
const namesFields = (mask: unknown): boolean => Array.isArray(mask) && mask.length > 0;

/** The mask of a body. A merge patch (RFC 7396) goes on into objects, and a PUT replaces them. */
function pathsIn(type: MessageType, json: Message, merges: boolean): string[] {
  return Object.entries(json).flatMap(([key, value]) => {
    const field = type.byName.get(key);
    if (!field) return [];
    const { name } = field;
    if (!merges || !isMessage(value)) return [name];
    const nested = nestedType(field);
    // A message with no fields says all that it has to say by being there.
    if (nested?.fields.length === 0) return [name];
    const inner = nested ? pathsIn(nested, value, merges) : Object.keys(value).map(quoteMapKey);
    return inner.map((path) => `${name}.${path}`);
  });
}
