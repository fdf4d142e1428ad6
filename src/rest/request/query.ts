/** Reads a URL's query into the fields of a request. */

import { emptyMessage, type Field, isMessage, type Message, nestedType } from "../../aep/fields.js";
import { fromText, type JsonReader } from "../../json/reader.js";
import type { Binding, Match } from "../router.js";
import { parseQuery } from "./url.js";

/** The request fields that the query may set. */
export const queryFields = ({ method, route }: Binding): Field[] =>
  method.request.fields.filter((field) => field !== route.body && field !== route.variable?.field);

export function readQuery(reader: JsonReader, match: Match, query: string, request: Message): void {
  const seen = new Set<Field>();
  for (const [name, texts] of parseQuery(query)) {
    const [outer, inner] = fieldsNamed(match, name) ?? [];
    const field = inner ?? outer;
    if (!outer || !field) {
      reader.report(name, unknownParameter(match, name));
      continue;
    }
    const takesSeveral = field.shape !== "single" || field.type.kind === "mask";
    if (seen.has(field) || (texts.length > 1 && !takesSeveral)) {
      reader.report(name, "is given twice");
      continue;
    }
    seen.add(field);
    const json =
      field.shape === "list"
        ? texts.map((text) => fromText(field.type, text))
        : fromText(field.type, texts.join());
    const value = reader.field(field, json, name);
    const owner = inner && nestedType(outer);
    const before = request[outer.property];
    request[outer.property] = owner
      ? { ...(isMessage(before) ? before : emptyMessage(owner)), [field.property]: value }
      : value;
  }
}

/** What other APIs call this one's parameters. */
const SYNONYMS = new Map([
  ["max_page_size", /^(page_?size|per_?page|max_?results|limit)$/i],
  ["page_token", /^(next_?page_?token|cursor)$/i],
  ["skip", /^offset$/i],
  ["order_by", /^(sort(_?by)?|order)$/i],
  ["validate_only", /^dry[_-]?run$/i],
]);

function unknownParameter(match: Match, name: string): string {
  const meant = queryFields(match).find((field) => SYNONYMS.get(field.name)?.test(name));
  return `is not a parameter of this route${meant ? `; write ${meant.name}` : ""}`;
}

/** A parameter names a field of the request or, with a dot, a field of one of its messages. */
function fieldsNamed(match: Match, name: string): Field[] | undefined {
  const { request, action } = match.method;
  const [first = "", second, ...rest] = name.split(".");
  // The AEP tools also spell Create's `id` as `publisher_id`.
  const isIdAlias =
    action.verb === "create" && name.replaceAll("_", "-") === `${action.collection.singular}-id`;
  const outer = request.byName.get(isIdAlias ? "id" : first);
  if (!outer || !queryFields(match).includes(outer) || rest.length > 0) return undefined;
  const nested = nestedType(outer);
  if (second === undefined) return nested ? undefined : [outer];
  const inner = nested?.byName.get(second);
  return inner && [outer, inner];
}
