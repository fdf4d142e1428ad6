/** The filters of the Trash service: tests of six fields against literals, and their truth. */

import type { Comparison, Condition, TextTest, Value } from "../../aep/filter/tree.js";
import { refuseCondition } from "../../aep/filter/tree.js";
import { entryPathOf, originalPathOf, type TrashEntry } from "./entry.js";

export type Operator = Comparison | TextTest;

const EQUALITY: Operator[] = ["==", "!="];
const ORDER: Operator[] = [...EQUALITY, "<", "<=", ">", ">="];
const TEXT: Operator[] = [...EQUALITY, "startsWith", "endsWith", "contains"];

const OPERATORS = {
  path: EQUALITY,
  resource_type: TEXT,
  original_path: TEXT,
  delete_time: ORDER,
  expire_time: ORDER,
  deleter: TEXT,
};

export interface Test {
  kind: "test";
  field: keyof typeof OPERATORS;
  operator: Operator;
  value: string | Date;
}

export type TrashFilter =
  Test | { kind: "and" | "or"; terms: TrashFilter[] } | { kind: "not"; term: TrashFilter };

/** An empty `and` keeps every entry, and an empty `or` none. */
export function toTrashFilter(condition: Condition | undefined): TrashFilter {
  if (!condition) return { kind: "and", terms: [] };
  switch (condition.kind) {
    case "constant":
      return { kind: condition.holds ? "and" : "or", terms: [] };
    case "and":
    case "or":
      return { kind: condition.kind, terms: condition.terms.map(toTrashFilter) };
    case "not":
      return { kind: "not", term: toTrashFilter(condition.term) };
    case "compare":
      return toTest(condition, condition.left, condition.operator, condition.right);
    case "text":
      return toTest(condition, condition.subject, condition.test, condition.argument);
    default:
      throw unsupported(condition);
  }
}

const isFilterable = (name: string): name is Test["field"] => Object.hasOwn(OPERATORS, name);

function toTest(condition: Condition, left: Value, operator: Operator, right: Value): Test {
  const value = right.kind === "literal" && right.value;
  const field = left.kind === "field" && !left.of ? left.field.name : "";
  if (!isFilterable(field) || !(typeof value === "string" || value instanceof Date)) {
    throw unsupported(condition);
  }
  if (OPERATORS[field].includes(operator)) return { kind: "test", field, operator, value };
  throw refuseCondition(
    condition,
    `in the trash, ${field} takes only in, ${OPERATORS[field].join(", ")}`,
  );
}

const unsupported = (condition: Condition): Error =>
  refuseCondition(
    condition,
    `the trash compares only these with a literal: ${Object.keys(OPERATORS).join(", ")}`,
  );

/** `asBefore` is as for `originalPathOf`. */
export function holdsFor(filter: TrashFilter, entry: TrashEntry, asBefore?: string): boolean {
  const holds = (term: TrashFilter): boolean => holdsFor(term, entry, asBefore);
  if (filter.kind === "not") return !holds(filter.term);
  if (filter.kind === "test") return passes(filter, fieldOf(entry, filter.field, asBefore));
  return filter.kind === "and" ? filter.terms.every(holds) : filter.terms.some(holds);
}

function fieldOf(entry: TrashEntry, field: Test["field"], asBefore?: string): string | Date {
  if (field === "path") return entryPathOf(entry);
  if (field === "resource_type") return entry.resource.live.typeName;
  return field === "original_path" ? originalPathOf(entry, asBefore) : entry.row[field];
}

export function passes({ operator, value }: Test, actual: string | Date): boolean {
  switch (operator) {
    case "==":
      return actual.valueOf() === value.valueOf();
    case "!=":
      return actual.valueOf() !== value.valueOf();
    case "<":
      return actual < value;
    case "<=":
      return actual <= value;
    case ">":
      return actual > value;
    case ">=":
      return actual >= value;
    case "contains":
      return String(actual).includes(String(value));
    default:
      return String(actual)[operator](String(value));
  }
}
