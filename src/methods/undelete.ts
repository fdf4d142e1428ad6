/** Undelete (draft AEP-301): moves a deletion back, and with it everything that was under it. */

import { checkId } from "../aep/paths.js";
import { alreadyExists } from "../aep/resource-errors.js";
import type { Handler } from "../call/call.js";
import { parseDeletedAddress } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import { type Collection, pathOf } from "../model/resources.js";
import { deletedPathOf, isLive, presentLive } from "../store/index.js";
import { write } from "../write/write.js";
import { bodyProperty } from "./save.js";

export function undelete(service: Service, collection: Collection): Handler {
  const property = bodyProperty(collection.resource.live);
  return (call) => {
    const { address, deletionId } = parseDeletedAddress(collection, call.text("path"));
    const id = call.text("id");
    const target = id ? { ...address, ids: address.ids.with(-1, checkId(id)) } : address;
    const needs = [
      { address, trash: "always" },
      { address: target, trash: "never" },
    ] as const;
    return write(service, call, needs, async (writer) => {
      const { lookup } = writer;
      const { from, deletion } = await lookup.restorable(address, deletionId);
      const to = await lookup.place(target);
      if (isLive(to) && !call.flag("force")) {
        throw alreadyExists(pathOf(to), "set id to restore beside it, or force to swap the two");
      }
      const swapped = isLive(to) ? await writer.delete(to, true) : undefined;
      const { row } = await writer.undelete(from, deletion, { ...to, row: undefined });
      return {
        response: { [property]: presentLive(to, row) },
        etag: deletion.etag,
        created: true,
        deletedPath: swapped && deletedPathOf(to, swapped.deletion_id),
      };
    });
  };
}
