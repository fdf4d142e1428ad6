/** Terms for a filter of the trash or the history. A person's text only ever stands inside a literal. */

import type { Ledger } from "./ledger.js";

/** A JSON string is a CEL string with the same value. */
const literal = (text: string): string => JSON.stringify(text.toWellFormed());

export const equals = (field: string, text: string): string => `${field} == ${literal(text)}`;

export const withField = (name: string): string => `${literal(name)} in field_names`;

/** `moment` is in RFC 3339. */
export const timed = ({ time }: Ledger, operator: ">=" | "<" | "<=", moment: string): string =>
  `${time} ${operator} timestamp(${literal(moment)})`;

export const startingWith = ({ paths }: Ledger, start: string): string =>
  anyOf(paths.map((field) => `${field}.startsWith(${literal(start)})`));

/** These resources, and what is below them. */
export const atOrBelow = (ledger: Ledger, paths: string[]): string =>
  anyOf(
    paths.flatMap((path) => [
      ...ledger.paths.map((field) => equals(field, path)),
      startingWith(ledger, `${path}/`),
    ]),
  );

/** Empty if there is no term. */
export const anyOf = (terms: string[]): string =>
  terms.length > 1 ? `(${terms.join(" || ")})` : (terms[0] ?? "");

/** Leaves out the terms that are absent or empty. */
export const allOf = (terms: (string | false | undefined)[]): string =>
  terms.filter(Boolean).join(" && ");
