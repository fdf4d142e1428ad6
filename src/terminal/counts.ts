/** The counts of a ledger in words, and what to say where nothing matches. */

import type { Tally } from "../recovery/ledger.js";
import { counted, countOfKind, figure, localTime } from "../recovery/words.js";
import type { Context } from "./context.js";
import type { Writer } from "./screen/writer.js";
import { describeTime } from "./time.js";
import type { Which } from "./which.js";

const MOST_NAMED = 5;

const typeOf = ({ description }: Context, name: string) =>
  description.resource_types.find(({ resource_type }) => resource_type === name);

/** A type that has no Delete is not described, though it may be inside a deletion. */
export const singularOf = (context: Context, name: string): string =>
  typeOf(context, name)?.singular ?? name.replace(/.*\//, "");

export function summaryFacts(context: Context, tally: Tally): [string, string][] {
  const { noun } = context.ledger;
  const types = tally.by_type.map(({ resource_type, count }) =>
    context.history
      ? `${typeOf(context, resource_type)?.plural} (${figure(count)})`
      : counted(count, singularOf(context, resource_type), typeOf(context, resource_type)?.plural),
  );
  const kinds = tally.by_kind.map(({ kind, count }) => countOfKind(kind, count));
  const parts = context.history ? kinds : types;
  const facts: [string, string][] = [
    ["Matches", `${counted(tally.total_count, noun)}: ${parts.join(", ")}`],
    ["To", context.history ? types.join(", ") : ""],
    ["Fields", mostOf(tally.by_field.map(({ field, count }) => [field, count]))],
    [context.history ? "Changed" : "Deleted", spanOf(tally)],
    ["By", actorsOf(tally)],
  ];
  return facts.filter(([, text]) => text);
}

function spanOf({ oldest, newest }: Tally): string {
  if (!oldest || !newest) return "";
  const from = localTime(oldest);
  const to = localTime(newest);
  if (from === to) return from;
  const day = from.slice(0, "2030-01-31 ".length);
  return `${from} to ${to.replace(day, "")}`;
}

/** Empty if no caller had a token. */
const actorsOf = ({ by_actor }: Tally): string =>
  by_actor.some(({ actor }) => actor)
    ? mostOf(by_actor.map(({ actor, count }) => [actor || "no token", count]))
    : "";

function mostOf(counts: [name: string, count: number][]): string {
  const named = counts.slice(0, MOST_NAMED).map(([name, count]) => `${name} (${figure(count)})`);
  return named.join(", ") + (counts.length > MOST_NAMED ? " and others" : "");
}

export function sayRest(writer: Writer, total: number, shown: number): void {
  if (total > shown) writer.say(`… and ${figure(total - shown)} more`, "dim");
}

/** What was asked for, and where the history begins if that is later. */
export function readingsOf({ history, now }: Context, which: Which): [string, string][] {
  const { since, until } = which.exact;
  const asked = since ?? until;
  if (!history || !asked || new Date(asked) >= new Date(history.begin_time)) return which.readings;
  const begin = describeTime(history.begin_time, now);
  return [...which.readings, ["History", `begins at ${begin}; nothing earlier is known`]];
}

/** A wrong time zone or subject is the likely cause, so this says what the ledger does hold. */
export async function explainNoMatch(context: Context, writer: Writer): Promise<void> {
  const { client, ledger, history, flags, now } = context;
  if (history?.retention === "0s") {
    return writer.say("This server keeps no history: it runs with --history 0s.");
  }
  const all = await client.summarize(ledger, "");
  if (!all.newest) return writer.say(`The ${ledger.name} is empty.`);
  const by = actorsOf(all) && `, by ${actorsOf(all)}`;
  writer.say(
    `Nothing matches. The ${ledger.name} holds ${counted(all.total_count, ledger.noun)}${by}. ` +
      `The newest is from ${describeTime(all.newest, now)}.`,
  );
  const [path] = flags.under ?? [];
  if (path === undefined || history) return;
  writer.say("What went with a deleted parent is inside that deletion. To look for it:");
  writer.command(context.commandLine("show", path));
}
