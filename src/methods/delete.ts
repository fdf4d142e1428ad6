/** Delete (AEP-135), which moves a resource to the trash, and the two ways to erase for good. */

import { ambiguousDeletion, hasChildren, notFound } from "../aep/resource-errors.js";
import { type AuditEvent, auditOf } from "../call/audit.js";
import type { Call, Handler } from "../call/call.js";
import { parseAddress, parseDeletedAddress } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import { write } from "../call/write.js";
import { type Collection, pathOf } from "../model/resources.js";
import {
  type DeletionStub,
  deletedPathOf,
  isLive,
  type LivePlace,
  type Place,
  type Transaction,
} from "../store/index.js";

const PURGED_AT_ONCE = 1000;

/** Children that are already in the trash do not count. */
function checkChildren(call: Call, place: LivePlace): void {
  if (place.row._children && !call.flag("force")) throw hasChildren(pathOf(place));
}

export function moveToTrash(
  transaction: Transaction,
  place: LivePlace,
  deleter: string,
): { audit: AuditEvent[]; deletedPath: string } {
  const deletion = transaction.moveToTrash(place, deleter);
  return {
    audit: [auditOf("delete", place, pathOf(place), deletion)],
    deletedPath: deletedPathOf(place, deletion.deletion_id),
  };
}

export function deleteLive(service: Service, collection: Collection): Handler {
  return (call) => {
    const address = parseAddress(collection, call.text("path"));
    return write(service, call, [{ address, trash: "if-absent" }], async (transaction, lookup) => {
      const place = await lookup.live(address);
      checkChildren(call, place);
      return {
        response: {},
        etag: place.row.etag,
        ...moveToTrash(transaction, place, call.caller.id),
      };
    });
  };
}

function eraseDeletion(transaction: Transaction, place: Place, deletion: DeletionStub): AuditEvent {
  transaction.eraseDeletion(place, deletion);
  return auditOf("purge", place, pathOf(place), deletion);
}

/** Delete on a deleted resource. */
export function erase(service: Service, collection: Collection): Handler {
  return (call) => {
    const { address, deletionId } = parseDeletedAddress(collection, call.text("path"));
    return write(service, call, [{ address, trash: "always" }], async (transaction, lookup) => {
      const place = await lookup.place(address);
      const deletion = await lookup.deletion(place, deletionId);
      // A retry of the short path would erase the next deletion, unless an etag names this one.
      const isNamed = deletionId !== undefined || Array.isArray(call.preconditions.ifMatch);
      if (!isNamed && (await transaction.trash.newest(place.resource, place.key, 2)).length > 1) {
        throw ambiguousDeletion(deletedPathOf(place), deletedPathOf(place, deletion.deletion_id));
      }
      const audit = [eraseDeletion(transaction, place, deletion)];
      return { response: {}, etag: deletion.etag, audit };
    });
  };
}

export function purge(service: Service, collection: Collection): Handler {
  return (call) => {
    const address = parseAddress(collection, call.text("path"));
    return write(service, call, [{ address, trash: "never" }], async (transaction, lookup) => {
      const place = await lookup.place(address);
      if (isLive(place)) checkChildren(call, place);
      const { resource, key } = place;
      const { stubs, hasMore } = await transaction.trash.stubs(
        resource,
        key,
        "oldest",
        PURGED_AT_ONCE,
      );
      const audit: AuditEvent[] = [];
      for (const deletion of stubs) audit.push(eraseDeletion(transaction, place, deletion));
      // The live resource goes last, so that each round meets the same conditions.
      if (hasMore) return { response: {}, etag: place.row?.etag, audit, unfinished: true };
      if (isLive(place)) {
        transaction.eraseLive(place);
        audit.push(auditOf("purge", place, pathOf(place), place.row));
      }
      if (audit.length === 0) throw notFound(pathOf(place));
      return { response: {}, etag: place.row?.etag, audit };
    });
  };
}
