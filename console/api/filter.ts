import type { Ledger, Tally } from "../../src/recovery/ledger.js";
import { HISTORY, TRASH } from "../../src/recovery/ledger.js";
import {
  allOf,
  atOrBelow,
  equals,
  startingWith,
  timed,
  withField,
} from "../../src/recovery/terms.js";
import type { Which } from "./work.js";

export interface Choice {
  /** `history`, or else it is the trash. */
  view?: string | undefined;
  /** The first instant that counts, in RFC 3339. */
  since?: string | undefined;
  /** The first instant that does not. */
  until?: string | undefined;
  type?: string | undefined;
  /** Empty is a choice too: what was done without a token. */
  by?: string | undefined;
  /** A resource with all that is below it or, with a `*` at the end, a plain prefix. */
  under?: string | undefined;
  /** These are for the history alone. */
  kind?: string | undefined;
  field?: string | undefined;
  uid?: string | undefined;
  operation?: string | undefined;
}

/** So many paths fit in the 8 KiB that a filter may have. */
export const MAX_SELECTED = 170;

export const ledgerOf = ({ view }: Choice): Ledger => (view === HISTORY.name ? HISTORY : TRASH);

function underFilter(ledger: Ledger, under: string): string {
  const path = under.replace(/^\/+|\/+$/g, "");
  return path.endsWith("*") ? startingWith(ledger, path.slice(0, -1)) : atOrBelow(ledger, [path]);
}

export function filterOf(choice: Choice): string {
  const { since, until, type, by, under, kind, field, uid, operation } = choice;
  const ledger = ledgerOf(choice);
  const own = [
    kind && equals("kind", kind),
    field && withField(field),
    uid && equals("uid", uid),
    operation && equals("operation", operation),
  ];
  return allOf([
    since && timed(ledger, ">=", since),
    until && timed(ledger, "<", until),
    type && equals("resource_type", type),
    by !== undefined && equals(ledger.actor, by),
    under && underFilter(ledger, under),
    ...(ledger === HISTORY ? own : []),
  ]);
}

/** Leaves out whatever is done after the matches were counted. */
export const pinned = (choice: Choice, { newest, as_of }: Tally): Which => ({
  filter: newest ? allOf([filterOf(choice), timed(ledgerOf(choice), "<=", newest)]) : "false",
  as_of,
});

export const atPaths = (paths: Iterable<string>): Which => ({
  filter: `path in ${JSON.stringify([...paths])}`,
});
