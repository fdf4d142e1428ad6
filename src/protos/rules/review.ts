/** Refuses a bad rule at the start. The library would find it only when some call first met it. */

import { create, type DescMessage, type Registry } from "@bufbuild/protobuf";
import { CompilationError, type Validator } from "@bufbuild/protovalidate";
import { messageOf } from "../../aep/api-error.js";
import type { Review } from "../../model/checks/review.js";
import { expressionsIn, patternsOn } from "./expressions.js";
import { namesIn, patternFaults } from "./names.js";

export function refuseBadRules(
  messages: readonly DescMessage[],
  registry: Registry,
  validator: Validator,
  review: Review,
): void {
  const refused = new Set<DescMessage>();
  for (const field of messages.flatMap(({ fields }) => fields)) {
    for (const why of patternsOn(field).flatMap(patternFaults)) {
      review.refuse(field, `its buf.validate pattern is not RE2: ${why}`);
    }
  }
  for (const message of messages) {
    for (const expression of expressionsIn(message)) {
      const refuse = (why: string) => {
        refused.add(message);
        review.refuse(expression.element, `its buf.validate expression ${why}`);
      };
      try {
        for (const why of namesIn(expression, registry).unknown) refuse(`does not fit: ${why}`);
      } catch (error) {
        refuse(`is not CEL: ${messageOf(error)}`);
      }
    }
  }
  // Inner messages first, because each message that holds one fails in the same way.
  const reported = new Set<string>();
  for (const message of messages.toReversed()) {
    const { error } = validator.validate(message, create(message));
    if (!error || reported.has(error.message)) continue;
    const isBad =
      error instanceof CompilationError
        ? !/^failed to compile/.test(error.message)
        : isIllTyped(error) && !refused.has(message);
    if (!isBad) continue;
    reported.add(error.message);
    review.refuse(message, `a buf.validate rule does not fit: ${error.message}`);
  }
}

/** In an empty message, only a null has a type that other data would change. */
const isIllTyped = ({ name, message }: Error): boolean =>
  name === "RuntimeError" &&
  /no matching overload|wanted either bool or string/.test(message) &&
  !/null_type|outputs object/.test(message);
