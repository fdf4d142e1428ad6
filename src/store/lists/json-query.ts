/** Reads inside a `Struct` or `Value`, in the form that `storeJson` gives it. */

import type { JsonValue } from "../../aep/filter/tree.js";

type Expression = unknown;

const JSON_VALUE = "$$json";
const isType = (type: string): Expression => ({ $eq: [{ $type: JSON_VALUE }, type] });
/** The keys of an object, the items of a list, and otherwise nothing. */
const CONTENTS = { $cond: [isType("array"), "$$json.key", { $ifNull: ["$$json.list", []] }] };

/** What is missing, or of another type, reads as the zero value. */
const READINGS: Record<Exclude<JsonValue["as"], "holding">, Expression> = {
  json: JSON_VALUE,
  string: { $cond: [isType("string"), JSON_VALUE, ""] },
  number: { $cond: [{ $isNumber: JSON_VALUE }, JSON_VALUE, 0] },
  bool: { $eq: [JSON_VALUE, true] },
  size: { $cond: [isType("string"), { $strLenCP: JSON_VALUE }, { $size: CONTENTS }] },
  present: { $ne: [{ $ifNull: [JSON_VALUE, null] }, null] },
};

export function jsonExpression({ keys, as }: JsonValue, whole: Expression, item: Expression) {
  const entries = { $cond: [{ $isArray: "$$value" }, "$$value", []] };
  const cond = { $eq: ["$$entry.key", "$$this"] };
  const found = { $first: { $filter: { input: entries, as: "entry", cond } } };
  const member = { $let: { vars: { found }, in: { $ifNull: ["$$found.value", null] } } };
  const json = { $reduce: { input: { $literal: keys }, initialValue: whole, in: member } };
  return {
    $let: { vars: { json }, in: as === "holding" ? { $in: [item, CONTENTS] } : READINGS[as] },
  };
}
