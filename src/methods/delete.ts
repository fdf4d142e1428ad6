/** Delete (AEP-135), which moves a resource to the trash, and the two ways to erase for good. */

import { ambiguousDeletion, hasChildren, notFound } from "../aep/resource-errors.js";
import type { Handler } from "../call/call.js";
import { parseAddress, parseDeletedAddress } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import { type Collection, pathOf } from "../model/resources.js";
import { deletedPathOf } from "../store/index.js";
import { write } from "../write/write.js";

const PURGED_AT_ONCE = 1000;

export function deleteLive(service: Service, collection: Collection): Handler {
  return (call) => {
    const address = parseAddress(collection, call.text("path"));
    return write(service, call, [{ address, trash: "if-absent" }], async (writer) => {
      const place = await writer.lookup.live(address);
      const { deletion_id } = await writer.delete(place, call.flag("force"));
      return { response: {}, etag: place.row.etag, deletedPath: deletedPathOf(place, deletion_id) };
    });
  };
}

/** Delete on a deleted resource. */
export function erase(service: Service, collection: Collection): Handler {
  return (call) => {
    const { address, deletionId } = parseDeletedAddress(collection, call.text("path"));
    return write(service, call, [{ address, trash: "always" }], async (writer) => {
      const { transaction, lookup } = writer;
      const place = await lookup.place(address);
      const deletion = await lookup.deletion(place, deletionId);
      // A retry of the short path would erase the next deletion, unless an etag names this one.
      const isNamed = deletionId !== undefined || Array.isArray(call.preconditions.ifMatch);
      if (!isNamed && (await transaction.trash.newest(place.resource, place.key, 2)).length > 1) {
        throw ambiguousDeletion(deletedPathOf(place), deletedPathOf(place, deletion.deletion_id));
      }
      await writer.eraseDeletion(place, deletion);
      return { response: {}, etag: deletion.etag };
    });
  };
}

export function purge(service: Service, collection: Collection): Handler {
  return (call) => {
    const address = parseAddress(collection, call.text("path"));
    const force = call.flag("force");
    return write(service, call, [{ address, trash: "never" }], async (writer) => {
      const { transaction, lookup } = writer;
      const place = await lookup.place(address);
      const { resource, key, row } = place;
      if (row?._children && !force) throw hasChildren(pathOf(place));
      const { stubs, hasMore } = await transaction.trash.stubs(
        resource,
        key,
        "oldest",
        PURGED_AT_ONCE,
      );
      if (!row && stubs.length === 0) throw notFound(pathOf(place));
      for (const deletion of stubs) await writer.eraseDeletion(place, deletion);
      // The live resource goes last, so that each round meets the same conditions.
      if (row && !hasMore) await writer.eraseLive(await lookup.live(address), force);
      return { response: {}, etag: row?.etag, unfinished: hasMore };
    });
  };
}
