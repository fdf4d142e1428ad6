/** The flags that pick deletions or changes, as a filter. */

import { quote } from "../aep/api-error.js";
import type { Ledger } from "../recovery/ledger.js";
import { HISTORY, KINDS, TRASH } from "../recovery/ledger.js";
import type { Change, Description } from "../recovery/messages.js";
import { allOf, anyOf, atOrBelow, equals, timed, withField } from "../recovery/terms.js";
import { Refusal } from "./client.js";
import type { Context } from "./context.js";
import { Failure, type WhichFlags } from "./invocation.js";
import { describeTime, parseEnd, parseMoment } from "./time.js";

export interface Which {
  /** Empty if no flag narrows it. */
  filter: string;
  /** Whose trash it is, and how each time was read. */
  readings: [label: string, text: string][];
  /** The same flags with exact times, which pick the same rows on any later day. */
  exact: WhichFlags;
  /** The same filter, for nothing later than this time. */
  upTo(time: string): string;
}

export const isRowPath = ({ name }: Ledger, path: string): boolean =>
  new RegExp(`^${name}/[0-9a-z]+$`).test(path);

/** With what the server has to say of the flags. */
export async function whichOf(context: Context): Promise<Which> {
  const { flags, ledger, description } = context;
  const which = readWhich(flags, description, ledger, await uidsAt(context));
  // Tried alone, a wrong filter gets the right position, and `a) || (b` cannot undo other flags.
  for (const filter of flags.filter ?? []) await tryFilter(context, filter);
  return which;
}

/** A resource's story goes back through its moves, so it is picked by its `uid` too. */
async function uidsAt({ flags, client, ledger, description }: Context): Promise<string[]> {
  const uids: string[] = [];
  for (const path of ledger === HISTORY ? (flags.paths ?? []) : []) {
    if (isRowPath(ledger, path)) continue;
    const filter = equals("resource_path", oneResource(path, description));
    uids.push(...(await client.rows<Change>("history", { filter }, 1)).map(({ uid }) => uid));
  }
  return uids;
}

async function tryFilter({ client, ledger }: Context, filter: string): Promise<void> {
  try {
    await client.rows(ledger.name, { filter }, 1);
  } catch (error) {
    // Every field is compared with something in quotes.
    const isWrong = error instanceof Refusal && error.reason === "INVALID_FILTER";
    if (!isWrong || /["']/.test(filter)) throw error;
    throw new Failure(
      `${error.message} If your shell took double quotes away, use single quotes inside them: ` +
        `--filter "${ledger.actor} == 'cleanup'"`,
    );
  }
}

export function readWhich(
  flags: WhichFlags,
  description: Description,
  ledger = TRASH,
  uids: string[] = [],
): Which {
  const { paths = [], by = [], type = [], under = [], filter = [] } = flags;
  const { kind = [], field = [], operation = [] } = flags;
  // An unset shell variable must not widen an erasure to everything.
  for (const [name, values] of Object.entries({ by, type, under, filter, field, operation })) {
    if (values.some((value) => value.trim() === "")) throw new Failure(`--${name} is empty.`);
  }
  const now = new Date(description.read_time);
  const since = flags.since === undefined ? undefined : parseMoment("--since", flags.since, now);
  const until =
    flags.until === undefined ? undefined : parseEnd("--until", flags.until, now, since);
  if (since && until && until < since) {
    throw new Failure(
      `--until is ${describeTime(until, now)}, which is before --since, ` +
        `${describeTime(since, now)}.`,
    );
  }

  const terms = [
    anyOf([
      ...paths.map((path) => termOfPath(path, ledger, description)),
      ...uids.map((uid) => equals("uid", uid)),
    ]),
    since && timed(ledger, ">=", since.toISOString()),
    until && timed(ledger, "<=", until.toISOString()),
    anyOf(by.map((subject) => equals(ledger.actor, subject))),
    anyOf(type.map((name) => equals("resource_type", typeNamed(name, description, ledger)))),
    atOrBelow(
      ledger,
      under.map((path) => resourcePath(path, description)),
    ),
    anyOf(kind.map((name) => equals("kind", kindNamed(name)))),
    anyOf(field.map(withField)),
    anyOf(
      operation.map((id) => equals("operation", id.replace(/^(operations\/)?/, "operations/"))),
    ),
    // A comment runs to the end of its line, and would take the bracket with it.
    ...filter.map((text) => (text.includes("//") ? `(${text}\n)` : `(${text})`)),
  ];
  const readings: Which["readings"] = [];
  if (description.tenant) readings.push(["Tenant", description.tenant]);
  if (since) readings.push(["Since", describeTime(since, now)]);
  if (until) readings.push(["Until", describeTime(until, now)]);
  const exact = { ...flags, since: since?.toISOString(), until: until?.toISOString() };
  return {
    filter: allOf(terms),
    readings,
    exact,
    upTo: (time) => readWhich({ ...exact, until: time }, description, ledger, uids).filter,
  };
}

/** As words for a shell. */
export function wordsOf(flags: WhichFlags): string[] {
  const names = [
    "since",
    "until",
    "by",
    "type",
    "under",
    "kind",
    "field",
    "operation",
    "filter",
  ] as const;
  const words = names.flatMap((name) =>
    [flags[name] ?? []].flat().flatMap((value) => [`--${name}`, value]),
  );
  return [...(flags.paths ?? []), ...words];
}

function kindNamed(name: string): string {
  const kind = KINDS.find((one) => one === name.toUpperCase());
  if (kind) return kind;
  throw new Failure(`--kind ${quote(name)} must be one of: ${KINDS.join(", ").toLowerCase()}.`);
}

function oneResource(text: string, description: Description): string {
  const path = resourcePath(text, description);
  const length = path.split("/").length;
  const isSingleton = ({ pattern }: { pattern: string }) =>
    pattern.split("/").length === length && pattern.endsWith(path.replace(/.*\//, "/"));
  if (length % 2 === 0 || description.resource_types.some(isSingleton)) return path;
  throw new Failure(`${path} is a collection. To pick what is in it, put --under before it.`);
}

function termOfPath(path: string, ledger: Ledger, description: Description): string {
  if (isRowPath(ledger, path)) return equals("path", path);
  if (ledger === HISTORY) return equals("resource_path", oneResource(path, description));
  throw new Failure(
    `${quote(path)} is not an entry, which looks like trash/ID. ` +
      "To pick a resource and what is below it, put --under before its path.",
  );
}

function typeNamed(name: string, { resource_types: types }: Description, ledger: Ledger): string {
  const found = types.find(({ resource_type, singular, plural }) =>
    [resource_type, singular, plural].some((one) => one.toLowerCase() === name.toLowerCase()),
  );
  if (found) return found.resource_type;
  const known = types.map(({ singular }) => singular).join(", ");
  throw new Failure(`There is no type ${quote(name)}. The ${ledger.name} holds: ${known}.`);
}

/** Of a resource or a collection, without the slashes that a URL would have around it. */
export function resourcePath(text: string, { resource_types: types }: Description): string {
  const parts = text.replace(/^\/|\/$/g, "").split("/");
  const fits = (pattern: string[]): boolean =>
    parts.every((part, index) =>
      pattern[index]?.startsWith("{") ? /^[a-z0-9][a-z0-9-]*$/.test(part) : part === pattern[index],
    );
  if (types.some(({ pattern }) => fits(pattern.split("/")))) return parts.join("/");
  const shapes = types.map(({ pattern }) => pattern.replace(/\{.*?\}/g, "ID")).join(", ");
  throw new Failure(`Nothing can be at ${quote(text)}. A path looks like one of: ${shapes}.`);
}
