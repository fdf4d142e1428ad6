/** Get (AEP-131), for live resources, deletions and revisions. */

import type { Handler } from "../call/call.js";
import { parseAddress, parseDeletedAddress } from "../call/lookup.js";
import { read } from "../call/read.js";
import type { Service } from "../call/service.js";
import type { Collection } from "../model/resources.js";
import { presentDeleted, presentLive, presentRevision } from "../store/index.js";
import { findRevision, parseRevisionPath } from "./revisions.js";

export function get(service: Service, collection: Collection): Handler {
  const byRole = { live: getLive, deleted: getDeleted, revisions: getRevision };
  return byRole[collection.role](service, collection);
}

function getLive(service: Service, collection: Collection): Handler {
  return (call) => {
    const address = parseAddress(collection, call.text("path"));
    return read(service, call, { address, trash: "if-absent" }, async (lookup) =>
      presentLive(address, (await lookup.live(address)).row),
    );
  };
}

function getDeleted(service: Service, collection: Collection): Handler {
  return (call) => {
    const { address, deletionId } = parseDeletedAddress(collection, call.text("path"));
    return read(service, call, { address, trash: "always" }, async (lookup) => {
      const place = await lookup.place(address);
      const deletion = await lookup.deletion(place, deletionId);
      return presentDeleted(collection, address, deletion, await lookup.isNewest(place, deletion));
    });
  };
}

function getRevision(service: Service, collection: Collection): Handler {
  return (call) => {
    const { address, revisionId } = parseRevisionPath(collection, call.text("path"));
    return read(service, call, { address, trash: "if-absent" }, async (lookup, view) => {
      const place = await lookup.live(address);
      const revision = await findRevision(view, place, revisionId);
      return presentRevision(address, revision, revision._version === place.row._version);
    });
  };
}
