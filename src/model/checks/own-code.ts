/** Holds an API's `customMethods` and `rules` to its protos, so that no entry is quietly unused. */

import type { Registry } from "@bufbuild/protobuf";
import { fitValues } from "../../aep/field-fit.js";
import {
  emptyMessage,
  type Field,
  isMessage,
  type Message,
  typesWithin,
} from "../../aep/fields.js";
import { behaviorsOf, operationResponseType } from "../descriptors/annotations.js";
import { descriptorOf } from "../messages/types.js";
import type { Method, OwnVerb } from "../methods.js";
import type { Resource } from "../resources.js";
import { checkDefinitionKeys } from "./definition-keys.js";
import { requireFields } from "./resource-shape.js";
import { label, type Review } from "./review.js";

/** As much of an API's own code as the model looks at. */
export interface OwnCode {
  rules?: Record<string, { initial?: Message; beforeChange?: unknown; beforeWrite?: unknown }>;
  customMethods?: Record<string, OwnMethod>;
}

interface OwnMethod {
  resource?: string | undefined;
  scope?: string;
}

export function ownVerbOf(method: OwnMethod | undefined): OwnVerb {
  if (method?.resource !== undefined) return "custom";
  return method?.scope === "read" ? "freeRead" : "freeWrite";
}

export const hasHooks = ({ rules }: OwnCode): boolean =>
  entriesOf(rules).some(([, { beforeWrite }]) => beforeWrite !== undefined);

/** Whether code may read any collection in a transaction, and set any field. */
export const writesFreely = (code: OwnCode): boolean =>
  hasHooks(code) || entriesOf(code.customMethods).some(([, one]) => ownVerbOf(one) === "freeWrite");

interface Declared {
  /** Without those outside the API. */
  resources: readonly Resource[];
  /** Without those of the Trash service. */
  methods: readonly Method[];
  registry: Registry;
}

/** An entry that is no object has been refused already. */
const entriesOf = <Entry>(table: Record<string, Entry> | undefined): [string, Entry][] =>
  Object.entries(table ?? {}).filter(([, entry]) => isMessage(entry));

export function checkOwnCode(code: OwnCode, api: Declared, review: Review): void {
  checkDefinitionKeys(code, review);
  function resourceNamed(singular: string, entry: string): Resource | undefined {
    const known = api.resources.map((one) => one.singular).join(", ");
    return (
      api.resources.find((one) => one.singular === singular) ??
      review.refuse(entry, `there is no resource ${singular}; use one of ${known}`)
    );
  }
  for (const [name, custom] of entriesOf(code.customMethods)) {
    const entry = `customMethods.${name}`;
    const methods = api.methods.filter((method) => method.name === name);
    if (methods.length === 0) review.refuse(entry, "no service of the API has such a method");
    const resource = custom.resource !== undefined && resourceNamed(custom.resource, entry);
    if (resource) for (const method of methods) checkCustom(method, resource, api, review);
  }
  for (const [singular, rules] of entriesOf(code.rules)) {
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
  { initial, beforeChange }: NonNullable<OwnCode["rules"]>[string],
  { methods }: Declared,
  review: Review,
): void {
  const entry = `rules.${resource.singular}`;
  const serves = (...verbs: string[]) =>
    methods.some(
      ({ action }) => action.collection?.resource === resource && verbs.includes(action.verb),
    );
  if (initial) adoptInitial(resource, initial, review);
  if (initial && !resource.isSingleton && !serves("create", "apply")) {
    review.notice(`${entry}.initial is never used: the engine serves no Create or Apply of it.`);
  }
  if (beforeChange && !serves("update", "apply", "rollback")) {
    review.notice(`${entry}.beforeChange never runs: the engine serves no change of it.`);
  }
}

function adoptInitial(resource: Resource, initial: Message, review: Review): void {
  const entry = `rules.${resource.singular}.initial`;
  const own: Message = {};
  for (const [property, value] of Object.entries(initial)) {
    const field = resource.ownFields.find((one) => one.property === property);
    const name = `${entry}.${property}`;
    if (field) own[property] = value;
    if (!field) review.refuse(name, "it must name one of the resource's own fields, in camelCase");
    else if (!field.outputOnly && !resource.isSingleton)
      review.notice(`Create overwrites ${name}: it is not OUTPUT_ONLY.`);
  }
  const { type } = resource.live;
  for (const { field, description } of fitValues(type, own).faults) {
    review.refuse(`${entry}.${field}`, `it ${description}`);
  }
  resource.initial = () => Object.assign(emptyMessage(type), fitValues(type, own).values);
}

/** Only the API's own code can give these a value. */
function noteUnfilledFields(resource: Resource, code: OwnCode, review: Review): void {
  const { singular, ownFields, live } = resource;
  const hasCode =
    writesFreely(code) ||
    entriesOf(code.customMethods).some(([, one]) => one.resource === singular);
  const initial = code.rules?.[singular]?.initial ?? {};
  const inner = [...typesWithin(live.type)].slice(1).flatMap(({ fields }) => fields);
  const isUnfilled = (field: Field) =>
    field.outputOnly && !hasCode && !Object.hasOwn(initial, field.property);
  for (const field of [...ownFields, ...inner]) {
    if (isUnfilled(field)) {
      review.notice(`${label(field)} stays empty: it is OUTPUT_ONLY, and no code sets it.`);
    } else if (behaviorsOf(descriptorOf(field)).has("NON_EMPTY_DEFAULT")) {
      review.notice(`${label(field)} gets no default: NON_EMPTY_DEFAULT does not say which.`);
    }
  }
}
