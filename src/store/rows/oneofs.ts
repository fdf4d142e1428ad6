/**
 * A row can hold several members of a oneof, because an instance that sets one clears only those
 * that its proto has. A proto that has a member also has the elder ones, so of those that are set,
 * the eldest was written last.
 */

import type { Field } from "../../aep/fields.js";

/** The columns of the other members of a field's oneof. */
interface StoredRivals {
  /** Those that the database had before this one. */
  elder: string[];
  /** Those that only another version of the proto has. */
  absent: string[];
}

export const storedRivals = new WeakMap<Field, StoredRivals>();

const NONE: StoredRivals = { elder: [], absent: [] };

export const rivalColumns = (field: Field): StoredRivals =>
  (field.hasPresence && storedRivals.get(field)) || NONE;
