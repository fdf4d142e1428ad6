/** Inspect: whether an ID is live, deleted or absent, without an error for any of the three. */

import { Inspection_State as State } from "../../gen/undelete/v1/undelete.js";
import { MAX_REPORTED_PATHS } from "../aep/limits.js";
import type { Handler } from "../call/call.js";
import { parseAddress } from "../call/lookup.js";
import { scan } from "../call/read.js";
import type { Service } from "../call/service.js";
import type { Collection } from "../model/resources.js";
import { deletedPathOf } from "../store/index.js";

export function inspect(service: Service, collection: Collection): Handler {
  return (call) => {
    const address = parseAddress(collection, call.text("path"));
    return scan(service, call, async (lookup, view) => {
      const place = await view.locate(address);
      if (place.resource !== address.resource) {
        // Under a deleted ancestor, "absent" could be untrue: say what to restore first.
        const error = await lookup.whyAbsent(place);
        if (error.reason === "RESOURCE_DELETED") throw error;
        return { state: State.ABSENT, deletedPaths: [] };
      }
      const deletions = lookup.seesDeletionsAt(place)
        ? (await view.trash.stubs(place.resource, place.key, "newest", MAX_REPORTED_PATHS)).stubs
        : [];
      const deletedPaths = deletions.map(({ deletion_id }, index) =>
        deletedPathOf(place, index === 0 ? undefined : deletion_id),
      );
      if (place.row) return { state: State.ACTIVE, deletedPaths };
      return { state: deletions.length > 0 ? State.DELETED : State.ABSENT, deletedPaths };
    });
  };
}
