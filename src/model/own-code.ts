/** Holds an API's `customMethods` and `rules` to its protos, so that no entry is quietly unused. */

import type { Registry } from "@bufbuild/protobuf";
import { type Field, type Message, typesWithin } from "../aep/fields.js";
import { behaviorsOf, operationResponseType } from "./annotations.js";
import { descriptorOf } from "./message-types.js";
import type { Method } from "./methods.js";
import { requireFields } from "./resource-shape.js";
import type { Resource } from "./resources.js";
import { label, type Review } from "./review.js";

/** As much of an API's own code as the model looks at. */
export interface OwnCode {
  rules?: Record<string, { initial?: Message; beforeChange?: unknown }>;
  customMethods?: Record<string, { resource: string }>;
}

interface Declared {
  /** Without those outside the API. */
  resources: readonly Resource[];
  /** Without those of the Trash service. */
  methods: readonly Method[];
  registry: Registry;
}

export function checkOwnCode(code: OwnCode, api: Declared, review: Review): void {
  function resourceNamed(singular: string, entry: string): Resource | undefined {
    const known = api.resources.map((one) => one.singular).join(", ");
    return (
      api.resources.find((one) => one.singular === singular) ??
      review.refuse(entry, `there is no resource ${singular}; use one of ${known}`)
    );
  }
  for (const [name, custom] of Object.entries(code.customMethods ?? {})) {
    const entry = `customMethods.${name}`;
    const methods = api.methods.filter((method) => method.name === name);
    if (methods.length === 0) review.refuse(entry, "no service of the API has such a method");
    const resource = resourceNamed(custom.resource, entry);
    if (resource) for (const method of methods) checkCustom(method, resource, api, review);
  }
  for (const [singular, rules] of Object.entries(code.rules ?? {})) {
    const resource = resourceNamed(singular, `rules.${singular}`);
    if (resource) checkRules(resource, rules, api, review);
  }
  for (const resource of api.resources) noteUnfilledFields(resource, code, review);
}

function checkCustom(method: Method, { live }: Resource, api: Declared, review: Review): void {
  const { request, response, descriptor } = method;
  requireFields(request, new Map([["path", "string"]]), review);
  if (response === live.type || response.fields.length === 0) return;
  const result = response.fullName === "aep.api.Operation" && operationResponseType(descriptor);
  if (result && api.registry.getMessage(result)?.fields.length === 0) return;
  review.refuse(
    descriptor,
    "it must return its resource, an empty message, or an operation of one",
  );
}

function checkRules(
  resource: Resource,
  { initial, beforeChange, ...others }: NonNullable<OwnCode["rules"]>[string],
  { methods }: Declared,
  review: Review,
): void {
  const entry = `rules.${resource.singular}`;
  const serves = (...verbs: string[]) =>
    methods.some(
      ({ action }) => action.collection?.resource === resource && verbs.includes(action.verb),
    );
  for (const name of Object.keys(others)) {
    review.refuse(`${entry}.${name}`, "the only rules are initial and beforeChange");
  }
  for (const property of Object.keys(initial ?? {})) {
    const field = resource.ownFields.find((one) => one.property === property);
    const name = `${entry}.initial.${property}`;
    if (!field) review.refuse(name, "it must name one of the resource's own fields, in camelCase");
    else if (!field.outputOnly) review.notice(`Create overwrites ${name}: it is not OUTPUT_ONLY.`);
  }
  if (initial && !serves("create", "apply")) {
    review.notice(`${entry}.initial is never used: the engine serves no Create or Apply of it.`);
  }
  if (beforeChange && !serves("update", "apply", "rollback")) {
    review.notice(`${entry}.beforeChange never runs: the engine serves no change of it.`);
  }
}

/** Only the API's own code can give these a value. */
function noteUnfilledFields(resource: Resource, code: OwnCode, review: Review): void {
  const { singular, ownFields, live } = resource;
  const hasCode = Object.values(code.customMethods ?? {}).some((one) => one.resource === singular);
  const initial = code.rules?.[singular]?.initial ?? {};
  const inner = [...typesWithin(live.type)].slice(1).flatMap(({ fields }) => fields);
  const isUnfilled = (field: Field) => field.outputOnly && !hasCode && !(field.property in initial);
  for (const field of [...ownFields, ...inner]) {
    if (isUnfilled(field)) {
      review.notice(`${label(field)} stays empty: it is OUTPUT_ONLY, and no code sets it.`);
    } else if (behaviorsOf(descriptorOf(field)).has("NON_EMPTY_DEFAULT")) {
      review.notice(`${label(field)} gets no default: NON_EMPTY_DEFAULT does not say which.`);
    }
  }
}
