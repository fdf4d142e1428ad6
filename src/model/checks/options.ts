/** Sees that nothing which a proto asks for is quietly ignored. */

import type { DescMessage, Registry } from "@bufbuild/protobuf";
import { DAY_MS, LONGEST_RETENTION_DAYS, milliseconds } from "../../aep/duration.js";
import { type Field, type MessageType, typesWithin } from "../../aep/fields.js";
import { keepsRevisions, retentionOf } from "../descriptors/annotations.js";
import { isDerived, isSupplied } from "../descriptors/sets.js";
import type { Element } from "../descriptors/source-info.js";
import { descriptorOf, messageType } from "../messages/types.js";
import type { Method } from "../methods.js";
import type { Resource } from "../resources.js";
import { SYSTEM_FIELDS } from "./resource-shape.js";
import { label, type Review } from "./review.js";

interface Declared {
  resources: readonly Resource[];
  methods: readonly Method[];
  /** All those of the API's package. */
  messages: readonly DescMessage[];
  registry: Registry;
}

/** Options that the engine acts on, and those that speak only to clients and linters. */
const UNDERSTOOD = [
  /^(aep\.api|undelete\.v1|buf\.validate)\./,
  /^google\.api\.(http|field_behavior|method_signature|default_host|resource|resource_reference)$/,
];

export function checkOptions(api: Declared, review: Review): void {
  const { resources, messages, registry } = api;
  const methods = api.methods.filter(({ action }) => action.verb !== "unimplemented");
  const served = new Set<MessageType>();
  for (const { live } of resources) typesWithin(live.type, served);
  for (const { request, response } of methods) typesWithin(response, typesWithin(request, served));
  const isOwn = ({ file }: DescMessage) => !isSupplied(file) && !isDerived(file);
  const own = [...served].filter((type) => isOwn(descriptorOf(type)));

  for (const message of messages) {
    if (keepsRevisions(message) && !resources.some(({ live }) => live.descriptor === message)) {
      review.refuse(message, "only a live resource can have (undelete.v1.revisions)");
    }
    checkRetention(message, api, review);
  }
  for (const { fields } of new Set([...own, ...messages.map(messageType)])) {
    for (const field of fields) {
      if (field.indexed) checkIndexed(field, resources, review);
      if (field.unique) checkUnique(field, resources, review);
    }
  }
  for (const type of own) checkSpelling(type, review);
  const elements = [
    ...methods.flatMap(({ descriptor }) => [descriptor.parent, descriptor]),
    ...own.map((type) => descriptorOf(type)).flatMap((one) => [one, ...one.oneofs, ...one.fields]),
  ];
  noteForeignOptions(elements, registry, review);
}

function checkRetention(message: DescMessage, { methods }: Declared, review: Review): void {
  const text = retentionOf(message);
  if (text === undefined) return;
  const refuse = (why: string) => review.refuse(message, `(undelete.v1.retention) ${why}`);
  const length = milliseconds(text);
  const deletes = ({ action }: Method) =>
    action.collection?.resource.live.descriptor === message &&
    (action.verb === "delete" || action.collection.role === "deleted");
  if (!methods.some(deletes)) {
    refuse("is only for a live resource that has a Delete");
  } else if (!(length > 0 && length <= LONGEST_RETENTION_DAYS * DAY_MS)) {
    refuse(`must be a duration such as 90d or 12h, and at most ${LONGEST_RETENTION_DAYS}d`);
  }
}

function checkIndexed(field: Field, resources: readonly Resource[], review: Review): void {
  const refuse = (why: string) => review.refuse(field, `(undelete.v1.indexed) ${why}`);
  const { shape, type } = field;
  const isScalar = /^(string|bytes|bool|u?int\d+|float|double)$/.test(type.kind);
  const fits =
    shape === "single"
      ? isScalar || type.kind === "enum" || type.kind === "timestamp"
      : isScalar && shape === "list";
  if (field.name === "path" || !resources.some(({ live }) => live.type.fields.includes(field))) {
    refuse("is only for the top-level fields of a live resource, other than path");
  } else if (field.inputOnly) {
    refuse("is of no use on INPUT_ONLY, which no filter may read");
  } else if (!fits) {
    refuse("takes a scalar, an enum, a Timestamp or a repeated scalar");
  }
}

function checkUnique(field: Field, resources: readonly Resource[], review: Review): void {
  const refuse = (why: string) => review.refuse(field, `(undelete.v1.unique) ${why}`);
  if (!resources.some(({ ownFields, isSingleton }) => !isSingleton && ownFields.includes(field))) {
    refuse("is only for the own top-level fields of a live resource in a collection");
  } else if (field.inputOnly) {
    refuse("would tell callers the value of an INPUT_ONLY field");
  } else if (field.shape !== "single" || !/^(string|u?int\d+)$/.test(field.type.kind)) {
    refuse("takes one string or integer");
  }
}

function checkSpelling(type: MessageType, review: Review): void {
  for (const field of type.fields) {
    const declared = descriptorOf(field);
    if ("delimitedEncoding" in declared && declared.delimitedEncoding) {
      review.refuse(field, "a group is not supported; use a message");
    }
    const namesake = type.fields.find(({ property }) => property === field.property);
    if (namesake && namesake !== field) {
      review.refuse(field, `in camel case its name is that of ${namesake.name}; choose another`);
    }
    if (declared.proto.defaultValue !== "") {
      review.notice(`Filters and orders do not read an unset ${label(field)} as its default.`);
    }
    if (![field.name, field.property].includes(declared.jsonName)) {
      review.notice(`${label(field)} is written as ${field.name}; its json_name is only read.`);
    }
  }
}

function noteForeignOptions(elements: Element[], registry: Registry, review: Review): void {
  const noted = new Set<string>();
  for (const element of elements) {
    const { options } = element.proto;
    const extendee = options && registry.getMessage(options.$typeName);
    for (const { no } of options?.$unknown ?? []) {
      const name = (extendee && registry.getExtensionFor(extendee, no)?.typeName) ?? String(no);
      // On a field that the engine fills, an option can only describe what it does.
      const describes = element.kind === "field" && SYSTEM_FIELDS.has(element.name);
      if (describes || UNDERSTOOD.some((names) => names.test(name)) || noted.has(name)) continue;
      noted.add(name);
      review.notice(`The option (${name}) has no effect, on ${label(element)} or elsewhere.`);
    }
  }
}
