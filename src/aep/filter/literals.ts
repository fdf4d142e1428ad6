/** The literals of a filter, and the rules for what may be compared with what. */

import { run } from "@bufbuild/cel";
import { isMessage } from "@bufbuild/protobuf";
import { isReflectMessage } from "@bufbuild/protobuf/reflect";
import { DurationSchema } from "@bufbuild/protobuf/wkt";
import { quote } from "../api-error.js";
import type { EnumType } from "../fields.js";
import { parseTime } from "../time.js";
import { coerce, isJson } from "./json.js";
import type { Syntax } from "./syntax.js";
import { type Comparison, type Condition, storedType, typeName, type Value } from "./tree.js";

type Refuse = (why: string) => Error;
type Constant = Extract<Syntax["exprKind"], { case: "constExpr" }>["value"];

export function constantValue({ constantKind }: Constant, refuse: Refuse): Value {
  switch (constantKind.case) {
    case "int64Value":
    case "uint64Value": {
      const cut = constantKind.case === "int64Value" ? BigInt.asIntN : BigInt.asUintN;
      if (cut(64, constantKind.value) !== constantKind.value) {
        throw refuse("the integer does not fit in 64 bits; an unsigned one ends in u");
      }
      return { kind: "literal", value: constantKind.value };
    }
    case "boolValue":
    case "doubleValue":
    case "stringValue":
    case "bytesValue":
      return { kind: "literal", value: constantKind.value };
    default:
      throw refuse("null is not supported; compare with the zero value, or use has()");
  }
}

/** Times are stored to the millisecond. These literals lie just after their `Date`. */
const betweenMilliseconds = new WeakSet<Value>();

export function timestampValue(text: string, refuse: Refuse): Value {
  try {
    const { date, isExact } = parseTime(text);
    const value: Value = { kind: "literal", value: date };
    if (!isExact) betweenMilliseconds.add(value);
    return value;
  } catch {
    throw refuse(`${quote(text)} is not an RFC 3339 time such as "2030-01-31T14:00:00Z"`);
  }
}

export function durationValue(text: string, refuse: Refuse): Value {
  const result = text === "" ? undefined : run("duration(text)", { text });
  if (!isReflectMessage(result) || !isMessage(result.message, DurationSchema)) {
    throw refuse(`${quote(text)} is not a duration such as "1.5s" or "1h30m"`);
  }
  const { seconds, nanos } = result.message;
  return { kind: "literal", value: { seconds, nanos } };
}

const MIRRORED = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;
const ORDERED = ["string", "number", "bool", "timestamp", "duration"];
const EQUATABLE = [...ORDERED, "enum", "bytes"];

/** Checks a comparison, and puts a literal on its right. */
export function compare(
  operator: Comparison,
  left: Value,
  right: Value,
  refuse: Refuse,
): Condition {
  if (left.kind === "literal" && right.kind !== "literal") {
    return compare(MIRRORED[operator], right, left, refuse);
  }
  if (isJson(left) !== isJson(right)) {
    const sides = [coerce(left, typeName(right)), coerce(right, typeName(left))] as const;
    if (!sides.some(isJson)) return compare(operator, ...sides, refuse);
  }
  const type = typeName(left);
  const stored = storedType(left);
  const isEquality = operator === "==" || operator === "!=";
  if (!(isEquality ? EQUATABLE : ORDERED).includes(type)) {
    throw refuse(`${operator} does not apply to the type ${type}`);
  }
  if (stored?.kind === "enum" && right.kind === "literal") {
    const value = enumName(stored, right.value, refuse);
    return { kind: "compare", operator, left, right: { kind: "literal", value } };
  }
  if (type !== typeName(right)) {
    const hint = type === "timestamp" || type === "duration" ? `; write ${type}("…")` : "";
    throw refuse(`the types ${type} and ${typeName(right)} cannot be compared${hint}`);
  }
  if (!betweenMilliseconds.has(right)) return { kind: "compare", operator, left, right };
  if (isEquality) return { kind: "constant", holds: operator === "!=" };
  return { kind: "compare", operator: operator.startsWith("<") ? "<=" : ">", left, right };
}

/** The name under which the value is stored. */
function enumName(type: EnumType, literal: unknown, refuse: Refuse): string {
  let number: number | undefined;
  if (typeof literal === "string") number = type.numbers.get(literal);
  if (typeof literal === "bigint") number = Number(literal);
  const name = number === undefined ? undefined : type.storedNames.get(number);
  if (name !== undefined) return name;
  throw refuse(`the value must be one of ${[...type.numbers.keys()].map(quote).join(", ")}`);
}
