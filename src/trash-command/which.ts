/** The flags that pick deletions, as a filter of the Trash service. */

import { quote } from "../aep/api-error.js";
import type { Description } from "../trash-client/messages.js";
import { allOf, anyOf, atOrBelow, deleted, equals } from "../trash-client/terms.js";
import { Failure, type WhichFlags } from "./invocation.js";
import { describeTime, parseEnd, parseMoment } from "./time.js";

export interface Which {
  /** Empty if no flag narrows it. */
  filter: string;
  /** Whose trash it is, and how each time was read. */
  readings: [label: string, text: string][];
  /** The same flags with exact times, which pick the same deletions on any later day. */
  exact: WhichFlags;
}

export const isEntryPath = (path: string): boolean => /^trash\/[0-9a-z]+$/.test(path);

export function readWhich(flags: WhichFlags, description: Description): Which {
  const { paths = [], by = [], type = [], under = [], filter = [] } = flags;
  // An unset shell variable must not widen an erasure to everything.
  for (const [name, values] of Object.entries({ by, type, under, filter })) {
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
    anyOf(paths.map((path) => equals("path", entryPath(path)))),
    since && deleted(">=", since.toISOString()),
    until && deleted("<=", until.toISOString()),
    anyOf(by.map((subject) => equals("deleter", subject))),
    anyOf(type.map((name) => equals("resource_type", typeNamed(name, description)))),
    atOrBelow(under.map((path) => resourcePath(path, description))),
    // A comment runs to the end of its line, and would take the bracket with it.
    ...filter.map((text) => (text.includes("//") ? `(${text}\n)` : `(${text})`)),
  ];
  const readings: Which["readings"] = [];
  if (description.tenant) readings.push(["Tenant", description.tenant]);
  if (since) readings.push(["Since", describeTime(since, now)]);
  if (until) readings.push(["Until", describeTime(until, now)]);
  return {
    filter: allOf(terms),
    readings,
    exact: { ...flags, since: since?.toISOString(), until: until?.toISOString() },
  };
}

/** As words for a shell. */
export function wordsOf(flags: WhichFlags): string[] {
  const names = ["since", "until", "by", "type", "under", "filter"] as const;
  const words = names.flatMap((name) =>
    [flags[name] ?? []].flat().flatMap((value) => [`--${name}`, value]),
  );
  return [...(flags.paths ?? []), ...words];
}

function entryPath(path: string): string {
  if (isEntryPath(path)) return path;
  throw new Failure(
    `${quote(path)} is not an entry, which looks like trash/ID. ` +
      "To pick a resource and what is below it, put --under before its path.",
  );
}

function typeNamed(name: string, { resource_types: types }: Description): string {
  const found = types.find(({ resource_type, singular, plural }) =>
    [resource_type, singular, plural].some((one) => one.toLowerCase() === name.toLowerCase()),
  );
  if (found) return found.resource_type;
  const known = types.map(({ singular }) => singular).join(", ");
  throw new Failure(`There is no type ${quote(name)}. The trash holds: ${known}.`);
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
