/** Entries and counts in words and columns, for all the commands. */

import type { Content, Entry, Summary } from "../trash-client/messages.js";
import { counted, deletions, figure, localTime } from "../trash-client/words.js";
import type { Context } from "./context.js";
import type { Column } from "./screen/table.js";
import type { Writer } from "./screen/writer.js";
import { describeTime, relativeTime } from "./time.js";

const DELETERS_SHOWN = 5;

export const asItIs = (cell: string): string => cell;

const typeOf = ({ description }: Context, name: string) =>
  description.resource_types.find(({ resource_type }) => resource_type === name);

/** A type that has no Delete is not described, though it may be inside a deletion. */
export const singularOf = (context: Context, name: string): string =>
  typeOf(context, name)?.singular ?? name.replace(/.*\//, "");

export const contentColumns = (context: Context): Column<Content>[] => [
  { title: "PATH", cell: (row) => row.original_path },
  { title: "TYPE", cell: (row) => singularOf(context, row.resource_type), spare: 4 },
  {
    title: "CHILDREN",
    cell: (row) => (row.child_count > 0 ? figure(row.child_count) : ""),
    spare: 2,
    phrase: (cell) => `${cell} inside`,
  },
];

export const entryColumns = (context: Context): Column<Entry>[] => [
  ...contentColumns(context),
  {
    title: "DELETED",
    cell: (row) => localTime(row.delete_time),
    phrase: (cell) => `deleted ${cell}`,
  },
  { title: "BY", cell: (row) => row.deleter, phrase: (cell) => `by ${cell}` },
  {
    title: "EXPIRES",
    cell: (row) => relativeTime(row.effective_expire_time, context.now),
    spare: 3,
  },
  { title: "NOTE", cell: noteOn, spare: 1, phrase: asItIs },
  { title: "ENTRY", cell: (row) => row.path, spare: 5 },
];

const noteOn = ({ blocked_by, id_in_use }: Entry): string =>
  [blocked_by && "blocked", id_in_use && "ID in use"].filter(Boolean).join(", ");

export function summaryFacts(context: Context, summary: Summary): [string, string][] {
  const types = summary.by_type.map(({ resource_type, count }) =>
    counted(count, singularOf(context, resource_type), typeOf(context, resource_type)?.plural),
  );
  const facts: [string, string][] = [
    ["Matches", `${deletions(summary.total_count)}: ${types.join(", ")}`],
    ["Deleted", spanOf(summary)],
  ];
  if (summary.by_deleter.some(({ deleter }) => deleter)) facts.push(["By", deletersOf(summary)]);
  return facts;
}

function spanOf({ oldest_delete_time, newest_delete_time }: Summary): string {
  if (!oldest_delete_time || !newest_delete_time) return "";
  const from = localTime(oldest_delete_time);
  const to = localTime(newest_delete_time);
  if (from === to) return from;
  const day = from.slice(0, "2030-01-31 ".length);
  return `${from} to ${to.replace(day, "")}`;
}

function deletersOf({ by_deleter }: Summary): string {
  const named = by_deleter
    .slice(0, DELETERS_SHOWN)
    .map(({ deleter, count }) => `${deleter || "no token"} (${figure(count)})`);
  return named.join(", ") + (by_deleter.length > DELETERS_SHOWN ? " and others" : "");
}

export function sayRest(writer: Writer, total: number, shown: number): void {
  if (total > shown) writer.say(`… and ${figure(total - shown)} more`, "dim");
}

/** A wrong time zone or subject is the likely cause, so this says what the trash does hold. */
export async function explainNoMatch(context: Context, writer: Writer): Promise<void> {
  const all = await context.client.summarize("");
  if (!all.newest_delete_time) return writer.say("The trash is empty.");
  const by = all.by_deleter.some(({ deleter }) => deleter) ? `, by ${deletersOf(all)}` : "";
  writer.say(
    `Nothing matches. The trash holds ${deletions(all.total_count)}${by}. ` +
      `The newest is from ${describeTime(all.newest_delete_time, context.now)}.`,
  );
  const [path] = context.flags.under ?? [];
  if (path === undefined) return;
  writer.say("What went with a deleted parent is inside that deletion. To look for it:");
  writer.command(context.commandLine("show", path));
}
