/** What a person has chosen, as a CEL filter. */

import type { Summary } from "../../src/trash-client/messages.js";
import { allOf, atOrBelow, deleted, equals, startingWith } from "../../src/trash-client/terms.js";
import type { Which } from "./changes.js";

export interface Choice {
  /** The first instant that counts, in RFC 3339. */
  since?: string | undefined;
  /** The first instant that does not. */
  until?: string | undefined;
  type?: string | undefined;
  /** Empty is a choice too: the deletions made without a token. */
  by?: string | undefined;
  /** A resource with all that is below it or, with a `*` at the end, a plain prefix. */
  under?: string | undefined;
}

/** So many paths of entries fit in the 8 KiB that a filter may have. */
export const MAX_SELECTED = 170;

function underFilter(under: string): string {
  const path = under.replace(/^\/+|\/+$/g, "");
  return path.endsWith("*") ? startingWith(path.slice(0, -1)) : atOrBelow([path]);
}

export const filterOf = ({ since, until, type, by, under }: Choice): string =>
  allOf([
    since && deleted(">=", since),
    until && deleted("<", until),
    type && equals("resource_type", type),
    by !== undefined && equals("deleter", by),
    under && underFilter(under),
  ]);

/** Leaves out whatever is deleted after the matches were counted. */
export const pinned = (filter: string, { newest_delete_time: newest, as_of }: Summary): Which => ({
  filter: newest ? allOf([filter, deleted("<=", newest)]) : "false",
  as_of,
});

export const atPaths = (paths: Iterable<string>): Which => ({
  filter: `path in ${JSON.stringify([...paths])}`,
});
