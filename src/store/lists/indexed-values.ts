/** Bounds for the index of a field, within which every row that passes a test lies. */

import type { Document } from "mongodb";
import type { Field } from "../../aep/fields.js";
import type { Comparison, Condition, Literal, Value } from "../../aep/filter/tree.js";
import { rivalColumns } from "../rows/oneofs.js";
import { storeScalar } from "../rows/values.js";

export const OPERATORS: Record<Comparison, string> = {
  "==": "$eq",
  "!=": "$ne",
  "<": "$lt",
  "<=": "$lte",
  ">": "$gt",
  ">=": "$gte",
};

/** MongoDB compares only values of one type, so `>=` this leaves out null and NaN. */
export function leastOf({ type }: Field): unknown {
  if (type.kind === "string" || type.kind === "enum") return "";
  if (type.kind === "timestamp") return new Date(-8.64e15);
  return type.kind === "bool" ? false : Number.NEGATIVE_INFINITY;
}

/** The first text that is greater than all with this start, if there is one. */
export function afterEveryTextStarting(start: string): string | undefined {
  const characters = [...start.replace(/\u{10ffff}+$/u, "")];
  const last = characters.pop()?.codePointAt(0);
  if (last === undefined) return undefined;
  return characters.join("") + String.fromCodePoint(last === 0xd7ff ? 0xe000 : last + 1);
}

/**
 * The ways in which a row has a value in a field's column and shows none: an enum value that this
 * proto lacks, or an elder member of the oneof.
 */
export function unshownValues(field: Field): Document[] {
  const { column, type } = field;
  const unknown = type.kind === "enum" ? [{ $nin: [null, ...type.storedNames.values()] }] : [];
  return [
    ...unknown.map((condition) => ({ [column]: condition })),
    ...rivalColumns(field).elder.map((elder) => ({
      [column]: { $ne: null },
      [elder]: { $ne: null },
    })),
  ];
}

/** `indexed` names the fields with an index, and `zeroOf` gives what an unset field reads as. */
export function boundsOf(
  condition: Condition,
  indexed: ReadonlySet<string> | undefined,
  zeroOf: (field: Field) => unknown,
): Document | undefined {
  const indexedField = (value: Value): Field | undefined =>
    value.kind === "field" && !value.of && indexed?.has(value.field.name) ? value.field : undefined;
  if (condition.kind === "exists") {
    const { range, test } = condition;
    const field = indexedField(range);
    const isSearch =
      test.kind === "compare" && test.operator === "==" && test.left.kind === "element";
    if (!field || !isSearch || test.right.kind !== "literal") return undefined;
    return { [field.column]: { $eq: storeScalar(test.right.value) } };
  }
  if (condition.kind === "text") {
    const { test, subject, argument } = condition;
    const field = indexedField(subject);
    const start = argument.kind === "literal" && argument.value;
    if (!field || test !== "startsWith" || typeof start !== "string" || start === "") {
      return undefined;
    }
    return { [field.column]: { $gte: start, $lt: afterEveryTextStarting(start) } };
  }
  if (condition.kind !== "compare" || condition.operator === "!=") return undefined;
  const { operator, left, right } = condition;
  const field = indexedField(left);
  if (!field || right.kind !== "literal") return undefined;
  const set = { [field.column]: { [OPERATORS[operator]]: storeScalar(right.value) } };
  const unsetPasses = mayHold(operator, zeroOf(field) as Literal, right.value);
  return unsetPasses ? { $or: [set, { [field.column]: null }, ...unshownValues(field)] } : set;
}

/** Never false where the comparison holds. */
function mayHold(operator: Comparison, left: Literal, right: Literal): boolean {
  if (operator.startsWith("<")) return left <= right;
  return operator.startsWith(">") ? left >= right : left <= right && left >= right;
}
