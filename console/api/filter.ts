/** What a person has chosen, as a CEL filter. Their text only ever stands inside a literal. */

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

/** A JSON string is a CEL string with the same value. */
const literal = (text: string): string => JSON.stringify(text);

function underFilter(under: string): string {
  const path = under.replace(/^\/+|\/+$/g, "");
  if (path.endsWith("*")) return `original_path.startsWith(${literal(path.slice(0, -1))})`;
  return `(original_path == ${literal(path)} || original_path.startsWith(${literal(`${path}/`)}))`;
}

export function filterOf({ since, until, type, by, under }: Choice): string {
  const terms = [
    since && `delete_time >= timestamp(${literal(since)})`,
    until && `delete_time < timestamp(${literal(until)})`,
    type && `resource_type == ${literal(type)}`,
    by !== undefined && `deleter == ${literal(by)}`,
    under && underFilter(under),
  ];
  return terms.filter(Boolean).join(" && ");
}

/** Leaves out whatever is deleted after the matches were counted. */
export const pinned = (filter: string, newest: string): string =>
  [filter, `delete_time <= timestamp(${literal(newest)})`].filter(Boolean).join(" && ");

export const filterOfPaths = (paths: Iterable<string>): string =>
  `path in ${JSON.stringify([...paths])}`;
