/** Why a change cannot be taken back. An undo counts these as it does the refusals of a rule. */

import { ApiError, abbreviate } from "../../aep/api-error.js";
import type { Difference } from "../../aep/differences.js";
import { nameOfPart } from "../../aep/differences.js";
import { shownParts } from "./present.js";

/** An operation names up to a thousand conflicts, and a map may have any number of entries. */
const MAX_FIELD_NAMES = 10;

export class Conflict extends ApiError {
  constructor(
    reason: string,
    detail: string,
    readonly fieldNames: string[] = [],
  ) {
    super({ code: "FAILED_PRECONDITION", reason, detail });
  }
}

/** No later undo could do it either. */
export class Loss extends Conflict {}

export const erasure = (): Loss => new Loss("ERASURE", "An erasure cannot be undone.");

export const goneForGood = (): Loss => new Loss("ERASED", "The resource is gone for good.");

export const parentGone = (): Loss =>
  new Loss("PARENT_ERASED", "The parent that it came from is gone for good.");

export function fieldsSetSince(parts: Difference[], by: string): Conflict {
  const all = shownParts(parts).map((part) => abbreviate(nameOfPart(part)).toWellFormed());
  const names = all.slice(0, MAX_FIELD_NAMES);
  return new Conflict("CHANGED_SINCE", `${by} has set ${names.join(", ")}.`, names);
}

export const changedSince = (by: string): Conflict =>
  new Conflict("CHANGED_SINCE", `${by} is to the resource, or to something under it.`);

export const movedSince = (by: string): Conflict =>
  new Conflict("MOVED_SINCE", `${by} has moved it.`);

export const deletedSince = (path: string): Conflict =>
  new Conflict("DELETED_SINCE", `${path} has been deleted since, and is in the trash.`);

export const placeTaken = (path: string): Conflict =>
  new Conflict("PLACE_TAKEN", `Another resource is at ${path} now.`);

export const noTrash = (path: string): Conflict =>
  new Conflict("NO_TRASH", `${path} is of a type that cannot be deleted.`);

export const holdsGuest = (path: string): Conflict =>
  new Conflict("CHANGED_SINCE", `${path} was moved under it, and cannot go back.`);

export const valuesErased = (): Loss => new Loss("ERASED", "Its earlier values were erased.");
