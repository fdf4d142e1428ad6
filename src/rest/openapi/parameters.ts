/** The parameters of one route, with the rules that the server holds them to. */

import type { Field } from "../../aep/fields.js";
import { MAX_FILTER_BYTES, MAX_KEY_LENGTH } from "../../aep/limits.js";
import { DELETED_ID, ID_OR_WILDCARD, PLAIN_ID } from "../../aep/paths.js";
import { isOwn, isRead } from "../../model/methods.js";
import { queryFields } from "../request/query.js";
import type { Binding } from "../router.js";
import type { Json, Schemas } from "./schemas.js";

const header = (name: string, description: string, rules?: Json): [string, Json] => [
  name,
  { name, in: "header", description, schema: { type: "string", ...rules } },
];

export const SHARED_PARAMETERS = Object.fromEntries([
  header(
    "If-Match",
    "Go ahead only if the target has one of these etags, or with `*` if it exists.",
  ),
  header(
    "If-None-Match",
    "Go ahead only if the target has none of these etags, or with `*` if it does not exist.",
  ),
  header(
    "Idempotency-Key",
    "Makes the call safe to retry: for 24 hours, the same key gives the first answer.",
    { minLength: 1, maxLength: MAX_KEY_LENGTH },
  ),
]);

const FIELD_RULES: Record<string, Json> = {
  id: { pattern: `^$|${PLAIN_ID.source}` },
  // A larger page size is lowered, not refused, so there is no maximum.
  max_page_size: { minimum: 0 },
  skip: { minimum: 0 },
  filter: { maxLength: MAX_FILTER_BYTES },
};

/** What the engine demands of a request's field beyond its type. A custom method has its own. */
export const rulesOf = ({ method }: Binding, field: Field): Json | undefined =>
  isOwn(method.action) ? undefined : FIELD_RULES[field.name];

/** A header stands in for the idempotency key, and a top-level `parent` is always empty. */
export const offeredFields = (binding: Binding): Field[] =>
  queryFields(binding).filter(({ name }) => name !== "idempotency_key" && name !== "parent");

export function parametersOf(binding: Binding, template: string, schemas: Schemas): Json[] {
  const { method, route } = binding;
  const inPath = [...template.matchAll(/\{([\w-]+)\}/g)].map(([, name = ""], index, all) => ({
    name,
    in: "path",
    required: true,
    description: `The ID of the ${name.replace(/_id$/, "").replaceAll("_", " ")}.`,
    schema: { type: "string", pattern: idRule(binding, index === all.length - 1)?.source },
  }));
  const inQuery = (route.body === "*" ? [] : offeredFields(binding)).map((field) => ({
    name: field.name,
    in: "query",
    description: field.comment,
    schema: { ...schemas.field(field), ...rulesOf(binding, field) },
  }));
  const { action, request } = method;
  // The headers work whether or not the proto has a field for the key.
  const isWrite = (action.collection && !isRead(action)) || request.byName.has("idempotency_key");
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

/** Undefined for an ID that the server made, and that a client only hands back. */
function idRule({ method, route }: Binding, isLast: boolean): RegExp | undefined {
  const { verb, collection } = method.action;
  if (verb === "custom") return route.segments.at(-1) === "*" ? PLAIN_ID : ID_OR_WILDCARD;
  if (!collection) return undefined;
  if (verb === "list" || verb === "bulkUndelete") return ID_OR_WILDCARD;
  return isLast && collection.role === "deleted" ? DELETED_ID : PLAIN_ID;
}
