/** A filter of the History service as a query. It compares one field at a time with a literal. */

import type { Document } from "mongodb";
import type { Comparison, Condition, Literal, TextTest, Value } from "../../aep/filter/tree.js";
import { refuseCondition } from "../../aep/filter/tree.js";
import type { Resource } from "../../model/resources.js";
import { OPERATORS } from "../lists/indexed-values.js";
import { asPattern } from "../lists/patterns.js";
import { queryForField } from "./values.js";

type Test = Extract<Condition, { kind: "compare" | "text" }>;

const COLUMNS: Record<string, string> = {
  kind: "kind",
  resource_type: "resource_type",
  uid: "uid",
  resource_path: "resource_path",
  previous_path: "from.path",
  change_time: "change_time",
  actor: "actor",
  request_id: "request_id",
  operation: "operation",
};

/** These are among a change's subjects too, where an index finds them. */
const SUBJECTS = ["uid", "resource_path", "previous_path"];

export const NO_CHANGE: Document = { _id: { $in: [] } };

export function toChangeQuery(condition: Condition, resources: readonly Resource[]): Document {
  const within = (term: Condition) => toChangeQuery(term, resources);
  switch (condition.kind) {
    case "constant":
      return condition.holds ? {} : NO_CHANGE;
    case "and":
      return { $and: [{}, ...condition.terms.map(within)] };
    case "or":
      return condition.terms.length > 0 ? { $or: condition.terms.map(within) } : NO_CHANGE;
    case "not":
      return { $nor: [within(condition.term)] };
    case "exists":
      return withField(condition, resources);
    case "has":
      throw unsupported(condition);
    default:
      return queryOf(condition);
  }
}

/** Whether every match has one given subject. */
export function hasOneSubject(condition: Condition | undefined): boolean {
  if (condition?.kind === "and") return condition.terms.some(hasOneSubject);
  if (condition?.kind !== "compare" || condition.operator !== "==") return false;
  const { left, right } = condition;
  return SUBJECTS.includes(nameOf(left)) && right.kind === "literal" && right.value !== "";
}

const nameOf = (value: Value): string =>
  value.kind === "field" && !value.of ? value.field.name : "";

function queryOf(test: Test): Document {
  const [left, operator, right] =
    test.kind === "text"
      ? [test.subject, test.test, test.argument]
      : [test.left, test.operator, test.right];
  const name = nameOf(left);
  if (right.kind !== "literal") throw unsupported(test);
  if (operator === "!=")
    return { $nor: [queryOf({ kind: "compare", left, operator: "==", right })] };
  if (name === "path" && operator === "==") {
    const id = /^history\/(.+)$/.exec(String(right.value))?.[1];
    return id ? { _id: id } : NO_CHANGE;
  }
  const column = COLUMNS[name];
  if (!column) throw unsupported(test);
  const demand = demandOf(operator, right.value);
  const query = { [column]: demand };
  // Text that is empty may not be stored at all.
  const takesEmpty = typeof right.value === "string" && passesEmpty(operator, right.value);
  if (takesEmpty) return { $or: [query, { [column]: null }] };
  const isSubject = SUBJECTS.includes(name) && ["==", "startsWith"].includes(operator);
  return isSubject ? { ...query, about: demand } : query;
}

function demandOf(operator: Comparison | TextTest, value: Literal): Document {
  if (operator === "startsWith") return { $regex: `^${asPattern(String(value))}` };
  if (operator === "endsWith") return { $regex: `${asPattern(String(value))}\\z` };
  if (operator === "contains") return { $regex: asPattern(String(value)) };
  return { [OPERATORS[operator]]: value };
}

function passesEmpty(operator: Comparison | TextTest, text: string): boolean {
  if (operator === "<") return text !== "";
  return operator === "<=" || (text === "" && operator !== ">");
}

/** `"price" in field_names`. Each type may know that field by another column. */
function withField(
  condition: Extract<Condition, { kind: "exists" }>,
  resources: readonly Resource[],
): Document {
  const { range, test } = condition;
  const isEquality = test.kind === "compare" && test.operator === "==";
  const name = isEquality && test.left.kind === "element" ? test.right : undefined;
  if (nameOf(range) !== "field_names" || name?.kind !== "literal") throw unsupported(condition);
  const $or = resources.flatMap((resource) => {
    const query = queryForField(resource, String(name.value));
    return query ? { resource_type: resource.live.typeName, ...query } : [];
  });
  return $or.length > 0 ? { $or } : NO_CHANGE;
}

const unsupported = (condition: Condition): Error =>
  refuseCondition(
    condition,
    `the history takes only "name" in field_names, and compares only these with a literal: ` +
      `path (with == and in), ${Object.keys(COLUMNS).join(", ")}`,
  );
