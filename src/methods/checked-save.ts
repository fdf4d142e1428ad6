/** The one way in which values reach a live resource: past the rules of its proto. */

import { randomUUID } from "node:crypto";
import { checkResource } from "../aep/field-behavior.js";
import { isPopulated, type Message } from "../aep/fields.js";
import type { Service } from "../call/service.js";
import { pathOf } from "../model/resources.js";
import type { LiveRow, Place, Transaction } from "../store/index.js";

/** Whole resources, with their input-only fields. A new one has no `before`. */
interface Change {
  before: Message | undefined;
  after: Message;
}

/** Throws before it changes anything, so whoever catches a refusal may go on. */
export function checkedSave(
  { api }: Service,
  transaction: Transaction,
  place: Place,
  change: Change,
): LiveRow {
  const { type } = place.resource.live;
  const { before, after } = withFirstValuesOpen(place, change);
  checkResource(type, after, before);
  api.protoRules?.checkResource(type, after, before, engineFields(transaction, place));
  return transaction.save(place, after);
}

/** What the engine is about to fill in. A new `uid` or `etag` is random, so any serves a rule. */
function engineFields({ now }: Transaction, place: Place): Message {
  return {
    path: pathOf(place),
    uid: place.row?.uid ?? randomUUID(),
    createTime: place.row?.create_time ?? now,
    updateTime: now,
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
