/** Holds the values of a resource to the rules of its proto. */

import { randomUUID } from "node:crypto";
import { checkResource } from "../aep/field-behavior.js";
import { isPopulated, type Message } from "../aep/fields.js";
import { pathOf } from "../model/resources.js";
import type { Kept, Place, Transaction } from "../store/index.js";
import type { Changes } from "./changes.js";

/** Whole resources, with their input-only fields. A new one has no `before`. */
interface Change {
  before: Message | undefined;
  after: Message;
}

/** Gives the values to store. */
export function checkedValues(
  { service: { api }, transaction }: Changes,
  place: Place,
  uid: string,
  change: Change,
  kept?: Kept,
): Message {
  const { type } = place.resource.live;
  const { before, after } = withFirstValuesOpen(place, change);
  checkResource(type, after, before);
  api.protoRules?.checkResource(type, after, before, engineFields(transaction, place, uid, kept));
  return after;
}

/** What the engine is about to fill in. A new `etag` is random, so any serves a rule. */
export function engineFields(
  { now }: Transaction,
  place: Place,
  uid: string,
  kept?: Kept,
): Message {
  return {
    path: pathOf(place),
    uid,
    createTime: kept?.create_time ?? place.row?.create_time ?? now,
    updateTime: kept?.update_time ?? now,
    etag: `"${randomUUID()}"`,
  };
}

/**
 * A row that is older than a REQUIRED and IMMUTABLE field shows it as zero, which for a number is
 * also a value. So the field stays unset in the row until a write gives it another.
 */
function withFirstValuesOpen({ resource, row }: Place, change: Change): Change {
  let { before, after } = change;
  for (const field of resource.ownFields) {
    const { required, immutable, column, property } = field;
    if (!row || !required || !immutable) continue;
    if (Object.hasOwn(row, column) && row[column] !== null) continue;
    before = { ...before, [property]: undefined };
    if (!isPopulated(field, after[property])) after = { ...after, [property]: undefined };
  }
  return { before, after };
}
