/** In bulk work, a change that a rule refuses is a conflict, and the rest goes on. */

import { type ApiError, abbreviate } from "../../aep/api-error.js";
import { isRefusal } from "../../write/own-run.js";
import type { Writer } from "../../write/writer.js";

/** With a `refusal`, the database has refused its change already. */
export type Candidate<Item> = Item & { refusal?: ApiError };

/** Why the change was not made, if it was not. */
export async function refusalOf(
  writer: Writer,
  { refusal }: Candidate<object>,
  change: () => Promise<unknown>,
): Promise<ApiError | undefined> {
  if (refusal) return refusal;
  try {
    await writer.attempt(change);
    return undefined;
  } catch (error) {
    if (isRefusal(error)) return error;
    throw error;
  }
}

/** The fields of a conflict that say so. An operation holds up to a thousand. */
export const whyRefused = (refusal: ApiError | undefined) =>
  refusal && {
    reason: abbreviate(String(refusal.reason)).toWellFormed(),
    detail: abbreviate(refusal.message, 300).toWellFormed(),
  };
