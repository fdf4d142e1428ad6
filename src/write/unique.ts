/** `(undelete.v1.unique)`: no two live resources of one parent have the same value. */

import { ApiError } from "../aep/api-error.js";
import { type Message, sameValue, scalarZero } from "../aep/fields.js";
import { pathOf } from "../model/resources.js";
import { type Place, uniqueValueOf } from "../store/index.js";
import type { Changes } from "./changes.js";

/** `kept` has the values that the resource holds under this parent already, and `key` is its. */
export async function claimUniqueValues(
  { transaction, turn, lookup }: Changes,
  place: Place,
  values: Message,
  own?: { key: string; kept?: Message | undefined },
): Promise<void> {
  const wanted = place.resource.uniqueFields.flatMap((field) => {
    const value = values[field.property] ?? scalarZero(field.type);
    const isExempt = [scalarZero(field.type), own?.kept?.[field.property]].some((other) =>
      sameValue(value, other),
    );
    return isExempt
      ? []
      : [{ field, unique: uniqueValueOf(place.resource, place.parent?.row.uid, field, value) }];
  });
  await turn.load(wanted);
  for (const { field, unique } of wanted) {
    const holder = transaction.claimUnique(unique, own?.key);
    if (holder === undefined) continue;
    const other = pathOf({ ...place, ids: place.ids.with(-1, holder.replace(/.*\//, "")) });
    // The root of a tenant is beside those of its neighbours.
    const isHidden = lookup.caller.tenant?.resource === place.resource;
    throw new ApiError({
      code: "ALREADY_EXISTS",
      reason: "DUPLICATE_VALUE",
      detail:
        `${isHidden ? `Another ${place.resource.singular}` : other} has the same ${field.name}, ` +
        "which must be unique; change one of the two.",
      variables: { field: field.name, ...(!isHidden && { path: other }) },
    });
  }
}
