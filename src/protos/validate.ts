/** Enforces an API's `buf.validate` rules with protovalidate. */

import { parse } from "@bufbuild/cel";
import { create, type DescMessage, fromBinary, getOption, hasOption } from "@bufbuild/protobuf";
import { pathToString } from "@bufbuild/protobuf/reflect";
import {
  CompilationError,
  createValidator,
  type Validator,
  type Violation,
} from "@bufbuild/protovalidate";
import * as rules from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";
import { abbreviate, messageOf } from "../aep/api-error.js";
import { checkMask } from "../aep/field-mask.js";
import {
  type Field,
  type Message,
  type MessageType,
  nestedType,
  typesWithin,
} from "../aep/fields.js";
import { invalidFields } from "../aep/request-errors.js";
import type { Api, ProtoRules } from "../model/api.js";
import { codecOf } from "../model/codec.js";
import { descriptorOf, messageType } from "../model/message-types.js";
import type { Method } from "../model/methods.js";
import type { Review } from "../model/review.js";

export function protoRulesOf({ registry, resources, methods }: Api, review: Review): ProtoRules {
  const validator = createValidator({ registry });
  const served = methods.filter(({ action }) => action.verb !== "unimplemented");
  const roots = [...resources.map(({ live }) => live.type), ...served.map((one) => one.request)];
  const types = new Set(roots.flatMap((root) => [...typesWithin(root)]));
  refuseBadRules(
    [...types].map((type) => descriptorOf(type)),
    validator,
    review,
  );
  const ruled = new Set(
    roots.filter((root) => [...typesWithin(root)].some((type) => hasRules(descriptorOf(type)))),
  );

  function check(type: MessageType, message: Message, skips?: (one: Violation) => boolean): void {
    const schema = descriptorOf(type);
    const bytes = codecOf(schema).encode(message).finish();
    const result = validator.validate(schema, fromBinary(schema, bytes));
    if (result.kind === "error") throw result.error;
    const found = result.violations?.filter((one) => !isOnOutput(one) && !skips?.(one)) ?? [];
    if (found.length > 0) throw invalidFields(found.map((one) => describe(one, schema)));
  }

  function requestCheck({ request: type, action }: Method) {
    const takesResource = ["create", "update", "apply"].includes(action.verb);
    const resource = takesResource ? action.collection?.type : undefined;
    const body = resource && type.fields.find((field) => nestedType(field) === resource);
    if (!resource || !body) return (request: Message) => check(type, request);
    // The body may be part of a resource, so its own rules wait for the whole.
    const isBlind = !mayReadInside(body);
    return (request: Message) => {
      const seen: Message = { ...request, updateMask: writablePaths(resource, request.updateMask) };
      if (isBlind) seen[body.property] = undefined;
      const isGiven = request[body.property] !== undefined;
      check(type, seen, ({ field, rule }) => {
        if (field[0] !== descriptorOf(body)) return false;
        return isBlind ? isGiven : field.length > 1 || rule.length === 0;
      });
    };
  }

  return {
    requestCheck: (method) => (ruled.has(method.request) ? requestCheck(method) : undefined),
    checkResource(type, resource) {
      if (ruled.has(type)) check(type, resource);
    },
  };
}

const hasRules = (message: DescMessage): boolean =>
  hasOption(message, rules.message) ||
  message.fields.some((field) => hasOption(field, rules.field)) ||
  message.oneofs.some((oneof) => hasOption(oneof, rules.oneof));

const expressionsIn = ({ cel, celExpression }: rules.FieldRules | rules.MessageRules): string[] => [
  ...cel.map(({ expression }) => expression),
  ...celExpression,
];

/** Whether a rule of the request itself could look into this field of it. */
function mayReadInside(body: Field): boolean {
  const field = descriptorOf(body);
  return (
    hasOption(field.parent, rules.message) ||
    expressionsIn(getOption(field, rules.field)).length > 0
  );
}

/** Over HTTP a mask is made from the body, which may be a whole resource that is sent back. */
const writablePaths = (type: MessageType, paths: unknown): string[] | undefined =>
  Array.isArray(paths)
    ? paths.filter((path: string) => checkMask(type, [path]).length > 0)
    : undefined;

/** A caller cannot mend what it cannot set. */
const isOnOutput = ({ field: path }: Violation): boolean =>
  path.some(
    (step) => step.kind === "field" && messageType(step.parent).byName.get(step.name)?.outputOnly,
  );

function describe({ field, message, ruleId }: Violation, root: DescMessage) {
  const text = abbreviate(message || ruleId, 200).replace(/^value (?=(must|is|does) )|\.$/g, "");
  return {
    field: abbreviate(pathToString(field) || root.name),
    description: /^(must|is|does) /.test(text) ? text : `is invalid: ${text}`,
  };
}

/** The library would find fault with a rule only when some call first met it. */
function refuseBadRules(messages: DescMessage[], validator: Validator, review: Review): void {
  for (const message of messages) {
    for (const element of [message, ...message.fields]) {
      const option =
        element.kind === "field"
          ? getOption(element, rules.field)
          : getOption(element, rules.message);
      try {
        for (const expression of expressionsIn(option)) parse(expression);
      } catch (error) {
        review.refuse(element, `its buf.validate expression is not CEL: ${messageOf(error)}`);
      }
    }
  }
  // Inner messages first, because each message that holds one fails in the same way.
  const reported = new Set<string>();
  for (const message of messages.toReversed()) {
    const { error } = validator.validate(message, create(message));
    if (!(error instanceof CompilationError) || error.cause || reported.has(error.message)) {
      continue;
    }
    reported.add(error.message);
    review.refuse(message, `a buf.validate rule does not fit: ${error.message}`);
  }
}
