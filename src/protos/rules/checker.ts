/** Runs protovalidate, and gives every rule that a message breaks. */

import { type DescMessage, type FileRegistry, fromBinary } from "@bufbuild/protobuf";
import { usedTypes } from "@bufbuild/protobuf/reflect";
import { createValidator, type Validator, type Violation } from "@bufbuild/protovalidate";
import { type Expression, expressionsIn } from "./expressions.js";
import { withOneExpression } from "./rewrite.js";

/** One expression alone, and the same one made to fail wherever it applies. */
type Trial = [alone: Checker, broken: Checker];

export class Checker {
  readonly validator: Validator;
  private readonly trials = new Map<string, Trial[]>();

  constructor(private readonly registry: FileRegistry) {
    this.validator = createValidator({ registry });
  }

  /**
   * An expression that cannot be worked out for the data, as for a key that a map lacks, is a
   * broken rule. The library stops at it, and does not say which it was, so each is tried alone.
   */
  violations(typeName: string, bytes: Uint8Array): Violation[] {
    const result = this.run(typeName, bytes);
    if (result.kind !== "error") return result.violations ?? [];
    const trials = this.trialsOf(typeName);
    if (trials.length === 0) throw result.error;
    const found = trials.flatMap(([alone, broken]) => {
      const first = alone.run(typeName, bytes);
      const outcome = first.kind === "error" ? broken.run(typeName, bytes) : first;
      if (outcome.kind === "error") throw outcome.error;
      return outcome.violations ?? [];
    });
    // Each trial also finds what breaks the standard rules.
    return [...new Map(found.map((one) => [String(one), one])).values()];
  }

  private run(typeName: string, bytes: Uint8Array) {
    const schema = this.schema(typeName);
    return this.validator.validate(schema, fromBinary(schema, bytes));
  }

  private schema(typeName: string): DescMessage {
    const schema = this.registry.getMessage(typeName);
    if (!schema) throw new Error(`The descriptors lack ${typeName}`);
    return schema;
  }

  private trialsOf(typeName: string): Trial[] {
    const known = this.trials.get(typeName);
    if (known) return known;
    const root = this.schema(typeName);
    const ruled = [...new Set([root, ...usedTypes(root)])]
      .filter((type) => type.kind === "message")
      .filter((message) => expressionsIn(message).length > 0);
    const checker = (kept: Expression, text: string) =>
      new Checker(withOneExpression(this.registry, ruled, kept, text));
    const trials = ruled.flatMap(expressionsIn).map((one): Trial => {
      const complaint = JSON.stringify(`its rule ${one.text} cannot be worked out`);
      return [checker(one, one.text), checker(one, complaint)];
    });
    this.trials.set(typeName, trials);
    return trials;
  }
}
