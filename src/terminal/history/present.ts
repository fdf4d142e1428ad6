/** The changes of the history, as a table and as the story of a resource. */

import { abbreviate } from "../../aep/api-error.js";
import type { Change, ChangedField } from "../../recovery/messages.js";
import { localTime } from "../../recovery/words.js";
import type { Column } from "../screen/table.js";
import { asItIs } from "../screen/table.js";
import type { Writer } from "../screen/writer.js";

const LONGEST_VALUE = 200;
const LONGEST_IN_TABLE = 20;
const FIELDS_NAMED = 3;

function gistOf({ fields, field_names, previous_path }: Change): string {
  if (previous_path) return `from ${previous_path}`;
  const names = fields.length > 0 ? fields.map(({ name }) => abbreviate(name)) : field_names;
  const more = names.length > FIELDS_NAMED ? `, +${names.length - FIELDS_NAMED}` : "";
  return names.slice(0, FIELDS_NAMED).join(", ") + more;
}

const columnsWith = (what: Pick<Column<Change>, "cell" | "spare">): Column<Change>[] => [
  { title: "PATH", cell: (row) => row.resource_path },
  { title: "KIND", cell: (row) => row.kind.toLowerCase(), phrase: asItIs },
  { title: "WHAT", ...what, phrase: asItIs },
  { title: "WHEN", cell: (row) => localTime(row.change_time), phrase: asItIs },
  { title: "BY", cell: (row) => row.actor, phrase: (cell) => `by ${cell}` },
];

export const CHANGE_COLUMNS: Column<Change>[] = [
  ...columnsWith({ cell: gistOf, spare: 1 }),
  { title: "CHANGE", cell: (row) => row.path, spare: 2 },
];

function differenceOf({ before, after, hidden }: ChangedField, longest = LONGEST_VALUE): string {
  const textOf = (value: unknown): string =>
    value === undefined ? "unset" : abbreviate(JSON.stringify(value), longest);
  return hidden ? "changed; it is input-only" : `${textOf(before)} → ${textOf(after)}`;
}

function gistWithValues(change: Change): string {
  const [only, ...others] = change.fields;
  if (!only || others.length > 0) return gistOf(change);
  return `${abbreviate(only.name)}: ${differenceOf(only, LONGEST_IN_TABLE)}`;
}

/** Before an undo, the values matter more than the change's own path. */
export const UNDO_COLUMNS = columnsWith({ cell: gistWithValues, spare: 0 });

export function tellStory(writer: Writer, changes: Change[], isFirstPage: boolean): void {
  for (const [index, change] of changes.entries()) {
    const { kind, resource_path, actor, previous_path, fields, field_names } = change;
    const by = actor && ` by ${actor}`;
    const erased = fields.length === 0 ? field_names : [];
    const facts: [string, string][] = [
      ...fields.map((field): [string, string] => [abbreviate(field.name), differenceOf(field)]),
      ...erased.map((name): [string, string] => [name, "its values are erased"]),
      ["(from)", previous_path],
      ["(change)", change.path],
      ["(operation)", change.operation],
    ];
    if (index > 0 || !isFirstPage) writer.say();
    const when = localTime(change.change_time);
    writer.say(`${when}  ${kind.toLowerCase()} ${resource_path}${by}`, "bold");
    writer.facts(facts.flatMap(([name, text]) => (text ? [[`  ${name}`, text]] : [])));
  }
}
