/** Undelete (draft AEP-301): moves a deletion back, and with it everything that was under it. */

import { checkId } from "../aep/paths.js";
import { alreadyExists } from "../aep/resource-errors.js";
import { auditOf } from "../call/audit.js";
import type { Handler } from "../call/call.js";
import { parseDeletedAddress } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import { write } from "../call/write.js";
import { type Collection, pathOf } from "../model/resources.js";
import { isLive, presentLive } from "../store/index.js";
import { moveToTrash } from "./delete.js";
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
    return write(service, call, needs, async (transaction, lookup) => {
      const from = await lookup.place(address);
      if (isLive(from) && !deletionId && !(await lookup.findDeletion(from))) {
        throw alreadyExists(pathOf(from), "it is not deleted");
      }
      const deletion = await lookup.deletion(from, deletionId);
      const to = await lookup.place(target);
      if (isLive(to) && !call.flag("force")) {
        throw alreadyExists(pathOf(to), "set id to restore beside it, or force to swap the two");
      }
      const swap = isLive(to) ? moveToTrash(transaction, to, call.caller.id) : undefined;
      const response = { [property]: presentLive(to, transaction.restore(from, deletion, to)) };
      return {
        response,
        etag: deletion.etag,
        created: true,
        deletedPath: swap?.deletedPath,
        audit: [...(swap?.audit ?? []), auditOf("undelete", to, pathOf(to), deletion)],
      };
    });
  };
}
