/** A checked filter as a MongoDB query. A literal is never an operator, a path or a pattern. */

import type { Document } from "mongodb";
import { type Field, type ValueType, zeroValue } from "../../aep/fields.js";
import {
  type Condition,
  type FieldValue,
  storedType,
  typeName,
  type Value,
} from "../../aep/filter/tree.js";
import { DELETION_FIELDS, SYSTEM_FIELDS } from "../../model/checks/resource-shape.js";
import { rivalColumns } from "../rows/oneofs.js";
import { firstNumber, storeScalar } from "../rows/values.js";
import { boundsOf, OPERATORS } from "./indexed-values.js";
import { jsonExpression } from "./json-query.js";

type Expression = unknown;
type Compare = Extract<Condition, { kind: "compare" }>;

/** How the fields that are not stored as they are shown can be read. */
export interface Columns {
  /** Expressions, by the field's dotted name. */
  computed: Record<string, Expression>;
  /** The names of the fields that the proto asks an index for. */
  indexed?: ReadonlySet<string>;
  /** For `field == "text"`, a query that an index can serve, if there is one. */
  equals?(field: string, text: string): Document | undefined;
}

/**
 * The stored name of a field of the resource, such as `resource.path`; undefined for other values.
 * The engine's own fields are stored under the names that they have in a proto.
 */
export function dottedName(value: Value): string | undefined {
  if (value.kind !== "field") return undefined;
  const owner = value.of ? dottedName(value.of) : "";
  return owner === undefined ? undefined : `${owner}${owner && "."}${value.field.column}`;
}

/** Every row has these, so a plain query on them is exact, and can use an index. */
export const isAlwaysStored = (name: string, { computed }: Columns): boolean =>
  (SYSTEM_FIELDS.has(name) || DELETION_FIELDS.has(name)) && !Object.hasOwn(computed, name);

export function toQuery(condition: Condition, columns: Columns): Document {
  if (condition.kind === "not") return { $nor: [toQuery(condition.term, columns)] };
  if ((condition.kind === "and" || condition.kind === "or") && condition.terms.length > 0) {
    return { [`$${condition.kind}`]: condition.terms.map((term) => toQuery(term, columns)) };
  }
  const plain = condition.kind === "compare" ? plainComparison(condition, columns) : undefined;
  if (plain) return plain;
  // No index serves an expression, so an indexed field gets bounds beside it.
  const exact = { $expr: test(condition, columns) };
  const bounds = boundsOf(condition, columns.indexed, zeroOf);
  return bounds ? { $and: [bounds, exact] } : exact;
}

function plainComparison({ operator, left, right }: Compare, columns: Columns) {
  const name = dottedName(left);
  if (name === undefined || right.kind !== "literal") return undefined;
  if (isAlwaysStored(name, columns)) return { [name]: { [OPERATORS[operator]]: right.value } };
  if (typeof right.value !== "string" || !["==", "!="].includes(operator)) return undefined;
  const equal = columns.equals?.(name, right.value);
  return equal && operator === "!=" ? { $nor: [equal] } : equal;
}

function test(condition: Condition, columns: Columns): Expression {
  const read = (value: Value) => toExpression(value, columns);
  switch (condition.kind) {
    case "constant":
      return { $literal: condition.holds };
    case "and":
    case "or":
      return { [`$${condition.kind}`]: condition.terms.map((term) => test(term, columns)) };
    case "not":
      return { $not: [test(condition.term, columns)] };
    case "compare":
      return comparison(condition, columns);
    case "text":
      return textTest(condition.test, read(condition.subject), read(condition.argument));
    case "has":
      return presence(condition.field, columns);
    case "exists": {
      const input = read(condition.range);
      const as = `element${condition.depth}`;
      const results = { $map: { input, as, in: test(condition.test, columns) } };
      return { $anyElementTrue: [results] };
    }
  }
}

/** MongoDB sorts NaN below every number and equal to itself; in CEL it compares with nothing. */
function comparison({ operator, left, right }: Compare, columns: Columns): Expression {
  const holds = { [OPERATORS[operator]]: [left, right].map((side) => comparable(side, columns)) };
  const nans = [left, right]
    .filter((side) => ["float", "double"].includes(storedType(side)?.kind ?? ""))
    .map((side) => ({ $eq: [toExpression(side, columns), Number.NaN] }));
  return nans.length === 0 ? holds : { $cond: [{ $or: nans }, operator === "!=", holds] };
}

/** A duration's parts have one sign, so it orders as the list of them does. */
function comparable(value: Value, columns: Columns): Expression {
  const expression = toExpression(value, columns);
  if (typeName(value) !== "duration") return expression;
  return ["seconds", "nanos"].map((part) => ({ $ifNull: [fieldOf(expression, part), 0] }));
}

function textTest(kind: string, subject: Expression, argument: Expression): Expression {
  const length = (text: Expression) => ({ $strLenBytes: text });
  if (kind === "contains") return { $gte: [{ $indexOfBytes: [subject, argument] }, 0] };
  if (kind === "startsWith") {
    return { $eq: [{ $indexOfBytes: [subject, argument, 0, length(argument)] }, 0] };
  }
  const lastStart = { $max: [0, { $subtract: [length(subject), length(argument)] }] };
  return { $gte: [{ $indexOfBytes: [subject, argument, lastStart] }, 0] };
}

function presence(value: FieldValue, columns: Columns): Expression {
  const { field } = value;
  if (field.hasPresence) return { $ne: [{ $ifNull: [rawField(value, columns), null] }, null] };
  return { $ne: [toExpression(value, columns), { $literal: zeroOf(field) }] };
}

/** What is unset or missing reads as its zero value, as a field of a message does in CEL. */
export function toExpression(value: Value, columns: Columns): Expression {
  switch (value.kind) {
    case "literal":
      return { $literal: storeScalar(value.value) };
    case "json":
      return jsonExpression(
        value,
        toExpression(value.of, columns),
        value.item && toExpression(value.item, columns),
      );
    case "element":
      return `$$element${value.depth}${value.part ? `.${value.part}` : ""}`;
    case "condition":
      return test(value.condition, columns);
    case "field":
      return shown(value.field, rawField(value, columns));
    case "lowerAscii":
      // Like CEL's, it changes A to Z and leaves every other byte alone.
      return { $toLower: toExpression(value.of, columns) };
    case "size": {
      const sizes: Record<string, string> = { string: "$strLenCP", bytes: "$binarySize" };
      return { [sizes[typeName(value.of)] ?? "$size"]: [toExpression(value.of, columns)] };
    }
    case "entry": {
      const cond = { $eq: ["$$entry.key", toExpression(value.key, columns)] };
      const matches = { $filter: { input: toExpression(value.map, columns), as: "entry", cond } };
      const zero = { $literal: zeroOfType(value.map.field.type, value.map.field) };
      return { $ifNull: [fieldOf({ $first: matches }, "value"), zero] };
    }
  }
}

/** As `fromStored` reads it: an enum value that this proto lacks is the zero value too. */
function shown(field: Field, raw: Expression): Expression {
  const { type, shape } = field;
  const input = { $ifNull: [raw, { $literal: zeroOf(field) }] };
  if (type.kind !== "enum") return input;
  const names = { $literal: [...type.storedNames.values()] };
  const zero = { $literal: zeroOfType(type, field) };
  const known = (name: Expression) => ({ $cond: [{ $in: [name, names] }, name, zero] });
  if (shape === "single") return known(input);
  const entry = { key: "$$this.key", value: known("$$this.value") };
  return { $map: { input, in: shape === "list" ? known("$$this") : entry } };
}

/** Null where an elder member of its oneof has superseded it. */
function rawField(value: FieldValue, columns: Columns): Expression {
  const own = cellOf(value, columns);
  const elders = rivalColumns(value.field).elder.map((column) =>
    cellOf({ ...value, field: { ...value.field, column } }, columns),
  );
  if (elders.length === 0) return own;
  return { $cond: [{ $eq: [{ $ifNull: [...elders, null] }, null] }, own, null] };
}

function cellOf(value: FieldValue, columns: Columns): Expression {
  const name = dottedName(value);
  if (name === undefined && value.of) {
    return fieldOf(toExpression(value.of, columns), value.field.column);
  }
  return name !== undefined && Object.hasOwn(columns.computed, name)
    ? columns.computed[name]
    : `$${name}`;
}

const fieldOf = (owner: Expression, name: string): Expression => ({
  $let: { vars: { owner }, in: `$$owner.${name}` },
});

export const zeroOf = (field: Field): unknown =>
  field.shape === "single" ? zeroOfType(field.type, field) : [];

function zeroOfType(type: ValueType, field: Field): unknown {
  if (type.kind === "enum") return type.storedNames.get(firstNumber(type));
  if (type.kind === "timestamp") return new Date(0);
  if (type.kind === "message" || type.kind === "duration") return {};
  return zeroValue({ ...field, type, shape: "single", hasPresence: false });
}
