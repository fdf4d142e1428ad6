/** HTTP routes from `google.api.http` annotations (AEP-127). */

import type { DescMethod } from "@bufbuild/protobuf";
import type { HttpRule } from "../../gen/google/api/http.js";
import { type Field, nestedType } from "../aep/fields.js";
import { httpOption } from "./descriptors/annotations.js";
import { messageType } from "./messages/types.js";

export interface Route {
  httpMethod: string;
  /** What comes before the path of a resource or a collection, such as `v1`. */
  prefix: readonly string[];
  /** After the prefix: literal segments, and `*` for an ID. */
  segments: readonly string[];
  /** The word after the colon of a custom method, or "". */
  verb: string;
  /** The request field that takes the first `length` segments. */
  variable: { field: Field; length: number } | undefined;
  /** The request field that takes the body, or `*` for the request itself. */
  body: Field | "*" | undefined;
  responseBody: Field | undefined;
}

type Refuse = (why: string) => undefined;

const HTTP_METHODS = ["get", "post", "put", "patch", "delete"] as const;

/** `/v1/{field=a/*}/b:verb`, where each of the four parts may be missing. */
const TEMPLATE = /^((?:\/[\w.-]+)*)(?:\/\{(\w+)=([\w*/-]+)\}((?:\/[\w-]+)*))?(?::([\w-]+))?$/;

/** The main route first, then any additional bindings. One that is refused is left out. */
export function routesOf(method: DescMethod, refuse: Refuse): Route[] {
  const rule = httpOption(method);
  const rules = rule ? [rule, ...rule.additionalBindings] : [];
  return rules.flatMap((one) => compileRoute(method, one, refuse) ?? []);
}

export const allSegments = ({ prefix, segments }: Route): string[] => [...prefix, ...segments];

export const formatRoute = (route: Route): string =>
  `${route.httpMethod} /${allSegments(route).join("/")}${route.verb && `:${route.verb}`}`;

/** Whether one request could match both. */
export function overlap(a: Route, b: Route): boolean {
  if (a.httpMethod !== b.httpMethod || a.verb !== b.verb) return false;
  const left = allSegments(a);
  const right = allSegments(b);
  return (
    left.length === right.length &&
    left.every((one, index) => one === "*" || ["*", one].includes(right[index] ?? ""))
  );
}

function compileRoute(method: DescMethod, rule: HttpRule, refuse: Refuse): Route | undefined {
  const httpMethod = HTTP_METHODS.find((name) => rule[name]);
  const template = httpMethod && rule[httpMethod];
  const match = template && !template.includes("**") ? TEMPLATE.exec(template) : null;
  if (!httpMethod || !match) {
    return refuse("its HTTP route must have the form /v1/{field=a/*}/b:verb");
  }
  const [, before = "", variable, captured, after = "", verb = ""] = match;
  let isWhole = true;
  function fieldOf(side: "input" | "output", name: string, kind: "string" | "message") {
    const field = messageType(method[side]).byName.get(name);
    if (field && (kind === "message" ? nestedType(field) : field.type.kind === kind)) return field;
    isWhole = false;
    return refuse(`its HTTP route needs a ${kind} field ${name} in its ${side}`);
  }
  function bodyOf(name: string): Route["body"] {
    if (name === "*") return name;
    return name ? fieldOf("input", name, "message") : undefined;
  }
  const prefix = before.split("/").slice(1);
  // Without a variable, the last segment is a top-level collection.
  const head = captured?.split("/") ?? prefix.splice(-1);
  const { body, responseBody } = rule;
  const field = variable && fieldOf("input", variable, "string");
  const route: Route = {
    httpMethod: httpMethod.toUpperCase(),
    prefix,
    segments: [...head, ...after.split("/").slice(1)],
    verb,
    variable: field ? { field, length: head.length } : undefined,
    body: bodyOf(body),
    responseBody: responseBody ? fieldOf("output", responseBody, "message") : undefined,
  };
  return isWhole ? route : undefined;
}
