/** Reads a token's claims, wherever its issuer puts them. */

import { isMessage } from "../../aep/fields.js";

/**
 * A dot in the name leads into an object, or is part of a key: Auth0's claims are named by URLs,
 * and Keycloak's keys are client IDs.
 */
export function claimAt(claims: unknown, name: string): unknown {
  if (!isMessage(claims)) return undefined;
  if (Object.hasOwn(claims, name)) return claims[name];
  for (const { index } of name.matchAll(/\./g)) {
    const found = claimAt(claims[name.slice(0, index)], name.slice(index + 1));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Each claim is a list, or one string with spaces between its items. */
export const grantsIn = (claims: unknown, names: readonly string[]): unknown[] =>
  names.flatMap((name) => {
    const value = claimAt(claims, name);
    return typeof value === "string" ? value.split(" ") : value;
  });

/** Every call with a token shares its claims, so no code may change them. */
export function frozen<T>(value: T): T {
  if (typeof value === "object" && value !== null) Object.values(value).forEach(frozen);
  return Object.freeze(value);
}
