/** Enforces an API's `buf.validate` rules with protovalidate. */

import { type DescMessage, hasOption } from "@bufbuild/protobuf";
import { pathToString } from "@bufbuild/protobuf/reflect";
import type { Violation } from "@bufbuild/protovalidate";
import * as rules from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";
import { abbreviate } from "../aep/api-error.js";
import { checkMask } from "../aep/field-mask.js";
import { type Message, type MessageType, typesWithin } from "../aep/fields.js";
import { invalidFields } from "../aep/request-errors.js";
import type { Api, ProtoRules } from "../model/api.js";
import type { Review } from "../model/checks/review.js";
import { codecOf } from "../model/messages/codec.js";
import { descriptorOf } from "../model/messages/types.js";
import type { Method } from "../model/methods.js";
import { isOnOutput, isToBlame } from "./rules/blame.js";
import { Checker } from "./rules/checker.js";
import { refuseBadRules } from "./rules/review.js";
import { withoutRules } from "./rules/rewrite.js";

export function protoRulesOf({ registry, resources, methods }: Api, review: Review): ProtoRules {
  const checker = new Checker(registry);
  const served = methods.filter(({ action }) => action.verb !== "unimplemented");
  const stored = resources.map(({ live }) => live.type);
  const roots = [...stored, ...served.map(({ request }) => request)];
  refuseBadRules(messagesWithin(roots), registry, checker.validator, review);
  const ruled = new Set(roots.filter((root) => messagesWithin([root]).some(hasRules)));
  let bodyBlind: Checker | undefined;

  function requestCheck({ request: type, action }: Method) {
    if (!ruled.has(type)) return undefined;
    const takesResource = ["create", "update", "apply"].includes(action.verb);
    const resource = takesResource ? action.collection?.type : undefined;
    if (!resource) return (request: Message) => check(checker, type, request, isOnOutput);
    if (!hasRules(descriptorOf(type))) return undefined;
    // The body may be part of a resource, so its own rules wait for the whole.
    bodyBlind ??= new Checker(withoutRules(registry, messagesWithin(stored).filter(hasRules)));
    const blind = bodyBlind;
    return (request: Message) => {
      const updateMask = writablePaths(resource, request.updateMask);
      check(blind, type, { ...request, updateMask }, isOnOutput);
    };
  }

  function checkResource(type: MessageType, after: Message, before?: Message, filled?: Message) {
    if (!ruled.has(type)) return;
    const write = { root: descriptorOf(type), before, after };
    check(checker, type, { ...after, ...filled }, (one) => !isToBlame(write, one, registry));
  }

  return { requestCheck, checkResource };
}

function check(
  checker: Checker,
  type: MessageType,
  message: Message,
  isExcused: (violation: Violation) => boolean,
): void {
  const schema = descriptorOf(type);
  const bytes = codecOf(schema).encode(message).finish();
  const found = checker.violations(type.fullName, bytes).filter((one) => !isExcused(one));
  if (found.length > 0) throw invalidFields(found.map((one) => describe(one, schema)));
}

const messagesWithin = (roots: readonly MessageType[]): DescMessage[] =>
  [...new Set(roots.flatMap((root) => [...typesWithin(root)]))].map((type) => descriptorOf(type));

const hasRules = (message: DescMessage): boolean =>
  hasOption(message, rules.message) ||
  message.fields.some((field) => hasOption(field, rules.field)) ||
  message.oneofs.some((oneof) => hasOption(oneof, rules.oneof));

/** Over HTTP a mask is made from the body, which may be a whole resource that is sent back. */
const writablePaths = (type: MessageType, paths: unknown): string[] | undefined =>
  Array.isArray(paths)
    ? paths.filter((path: string) => checkMask(type, [path]).length > 0)
    : undefined;

function describe({ field, message, ruleId }: Violation, root: DescMessage) {
  const text = abbreviate(message || ruleId, 200).replace(/^value (?=(must|is|does) )|\.$/g, "");
  return {
    field: abbreviate(pathToString(field) || root.name),
    description: /^(must|is|does) /.test(text) ? text : `is invalid: ${text}`,
  };
}
