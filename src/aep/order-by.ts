/** `order_by` (AEP-132): field names separated by commas, each descending if it starts with `-`. */

import { quote } from "./api-error.js";
import { type Field, type MessageType, nestedType } from "./fields.js";
import { MAX_NESTING, MAX_SORT_FIELDS } from "./limits.js";
import { invalid } from "./request-errors.js";

export interface Ordering {
  fields: readonly Field[];
  descending: boolean;
}

const UNORDERED = ["message", "bytes", "duration", "json"];

const refuse = (why: string): Error => invalid("INVALID_ORDER_BY", `order_by ${why}.`);

export function parseOrderBy(type: MessageType, text: string): Ordering[] {
  if (text.trim() === "") return [];
  const terms = text.split(",", MAX_SORT_FIELDS + 1).map((term) => term.trim());
  if (terms.length > MAX_SORT_FIELDS) throw refuse(`may name at most ${MAX_SORT_FIELDS} fields`);
  const seen = new Set<string>();
  return terms.map((term) => {
    const descending = term.startsWith("-");
    const fields = resolve(type, descending ? term.slice(1) : term);
    const name = fields.map((field) => field.name).join(".");
    if (seen.has(name)) throw refuse(`names ${name} twice`);
    seen.add(name);
    return { fields, descending };
  });
}

function resolve(root: MessageType, path: string): Field[] {
  const fields: Field[] = [];
  let type: MessageType | undefined = root;
  for (const name of path.split(".", MAX_NESTING + 1)) {
    const field: Field | undefined = type?.byName.get(name);
    if (!field) throw refuse(`names the unknown field ${quote(path)}; write it as "a,-b"`);
    if (field.inputOnly) throw refuse(`cannot sort by ${field.name}, which is input only`);
    fields.push(field);
    type = nestedType(field);
  }
  const last = fields.at(-1);
  if (last?.shape !== "single" || UNORDERED.includes(last.type.kind)) {
    throw refuse(
      `cannot sort by ${quote(path)}; use a number, a string, a time, an enum or a bool`,
    );
  }
  return fields;
}
