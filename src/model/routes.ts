/** HTTP routes from `google.api.http` annotations (AEP-127). */

import type { DescMethod } from "@bufbuild/protobuf";
import type { HttpRule } from "../../gen/google/api/http.js";
import { type Field, nestedType } from "../aep/fields.js";
import { httpOption } from "./annotations.js";
import { messageType } from "./message-types.js";
import { unservable } from "./unservable.js";

export interface Route {
  httpMethod: string;
  /** Literal segments, and `*` for an ID. */
  segments: readonly string[];
  /** The word after the colon of a custom method, or "". */
  verb: string;
  /** The request field that takes the first `length` segments. */
  variable: { field: Field; length: number } | undefined;
  /** The request field that takes the body, or `*` for the request itself. */
  body: Field | "*" | undefined;
  responseBody: Field | undefined;
}

const HTTP_METHODS = ["get", "post", "put", "patch", "delete"] as const;

/** `/{field=a/*}/b:verb`, where each of the three parts may be missing. */
const TEMPLATE = /^(?:\/\{(\w+)=([\w*/-]+)\})?((?:\/[\w-]+)*)(?::([\w-]+))?$/;

/** The main route first, then any additional bindings. */
export function routesOf(method: DescMethod): Route[] {
  const rule = httpOption(method);
  return rule ? [rule, ...rule.additionalBindings].map((one) => compileRoute(method, one)) : [];
}

export const formatRoute = ({ httpMethod, segments, verb }: Route): string =>
  `${httpMethod} /${segments.join("/")}${verb && `:${verb}`}`;

/** Whether one request could match both. */
export const overlap = (a: Route, b: Route): boolean =>
  a.httpMethod === b.httpMethod &&
  a.verb === b.verb &&
  a.segments.length === b.segments.length &&
  a.segments.every((one, index) => one === "*" || ["*", one].includes(b.segments[index] ?? ""));

function compileRoute(method: DescMethod, rule: HttpRule): Route {
  const httpMethod = HTTP_METHODS.find((name) => rule[name]);
  const template = httpMethod && rule[httpMethod];
  const match = template && !template.includes("**") ? TEMPLATE.exec(template) : null;
  if (!httpMethod || !match) {
    throw unservable(method.name, "its HTTP route must have the form /{field=a/*}/b:verb");
  }
  const [, variable, captured, rest = "", verb = ""] = match;
  const fieldOf = (side: "input" | "output", name: string, kind: "string" | "message"): Field => {
    const field = messageType(method[side]).byName.get(name);
    if (field && (kind === "message" ? nestedType(field) : field.type.kind === kind)) return field;
    throw unservable(method.name, `its HTTP route needs a ${kind} field ${name} in its ${side}`);
  };
  const head = captured?.split("/") ?? [];
  const { body, responseBody } = rule;
  return {
    httpMethod: httpMethod.toUpperCase(),
    segments: [...head, ...rest.split("/").slice(1)],
    verb,
    variable: variable
      ? { field: fieldOf("input", variable, "string"), length: head.length }
      : undefined,
    body: body === "*" ? body : body ? fieldOf("input", body, "message") : undefined,
    responseBody: responseBody ? fieldOf("output", responseBody, "message") : undefined,
  };
}
