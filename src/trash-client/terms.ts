/** Terms for a filter of the Trash service. A person's text only ever stands inside a literal. */

/** A JSON string is a CEL string with the same value. */
const literal = (text: string): string => JSON.stringify(text.toWellFormed());

export const equals = (field: string, text: string): string => `${field} == ${literal(text)}`;

/** `time` is in RFC 3339. */
export const deleted = (operator: ">=" | "<" | "<=", time: string): string =>
  `delete_time ${operator} timestamp(${literal(time)})`;

export const startingWith = (start: string): string =>
  `original_path.startsWith(${literal(start)})`;

export const below = (path: string): string => startingWith(`${path}/`);

/** These resources, and what is below them. */
export const atOrBelow = (paths: string[]): string =>
  anyOf(paths.flatMap((path) => [equals("original_path", path), below(path)]));

/** Empty if there is no term. */
export const anyOf = (terms: string[]): string =>
  terms.length > 1 ? `(${terms.join(" || ")})` : (terms[0] ?? "");

/** Leaves out the terms that are absent or empty. */
export const allOf = (terms: (string | false | undefined)[]): string =>
  terms.filter(Boolean).join(" && ");
