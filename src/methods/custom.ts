/** Runs an API's own methods (AEP-136) as writes like any other. */

import { ApiError } from "../aep/api-error.js";
import { withDefaults } from "../aep/field-defaults.js";
import { fitValues } from "../aep/field-fit.js";
import { camelCase, type Message, rivalsOf } from "../aep/fields.js";
import { parsePath } from "../aep/paths.js";
import { invalidFields } from "../aep/request-errors.js";
import { alreadyExists } from "../aep/resource-errors.js";
import type { Call, Handler } from "../call/call.js";
import { parseAddress } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import { write } from "../call/write.js";
import { operationResponseType } from "../model/annotations.js";
import type { Method } from "../model/methods.js";
import { pathOf, type Resource } from "../model/resources.js";
import {
  type LivePlace,
  type LiveRow,
  loadLive,
  presentLive,
  startOperation,
  type Transaction,
} from "../store/index.js";
import { checkedSave } from "./checked-save.js";
import { presentOperation, storedMessage } from "./operations.js";

export function custom(service: Service, method: Method): Handler {
  const definition = service.definition.customMethods?.[method.name];
  const resource = service.api.resources.find(({ singular }) => singular === definition?.resource);
  if (!definition || !resource) throw new Error(`${method.name} is not in customMethods`);
  const respond = responder(service, method, resource);

  return (call) => {
    const address = parseAddress(resource.live, call.text("path"));
    return write(service, call, [{ address, trash: "if-absent" }], async (transaction, lookup) => {
      let place = await lookup.live(address);
      const { etag } = place.row;
      await definition.run({
        request: withDefaults(method.request, call.request),
        resource: withDefaults(resource.live.type, loadLive(place, place.row)),
        update(values) {
          place = { ...place, row: updateFields(service, transaction, place, values, method) };
        },
        async moveTo(field) {
          const parents = resource.live.segments.slice(0, -1);
          const ids = [
            ...parsePath(parents, call.text(camelCase(field)), field),
            ...place.ids.slice(-1),
          ];
          const target = await lookup.place({ resource, ids });
          if (target.row) throw alreadyExists(pathOf(target), "delete that one, or move elsewhere");
          transaction.move(place, target);
          place = await lookup.live(target);
        },
      });
      const changed = presentLive(place, place.row);
      return { response: respond(transaction, call, await lookup.owner(), changed), etag };
    });
  };
}

/** Bad values are the method's fault, not its caller's: the call is INTERNAL, and is logged. */
function updateFields(
  service: Service,
  transaction: Transaction,
  place: LivePlace,
  given: unknown,
  method: Method,
): LiveRow {
  const { type } = place.resource.live;
  const blame = ({ message }: Error) =>
    new Error(`${method.name} gave update bad values: ${message}`);
  const { values, faults } = fitValues(type, given);
  if (faults.length > 0) throw blame(invalidFields(faults));
  const before = loadLive(place, place.row);
  const named = place.resource.ownFields.filter(({ property }) => Object.hasOwn(values, property));
  const after = { ...before };
  for (const field of named.filter(({ property }) => values[property] !== undefined)) {
    for (const rival of rivalsOf(field)) after[rival.property] = undefined;
  }
  for (const { property } of named) after[property] = values[property];
  try {
    return checkedSave(service, transaction, place, { before, after });
  } catch (error) {
    throw error instanceof ApiError && error.reason === "INVALID_FIELD" ? blame(error) : error;
  }
}

type Responder = (
  transaction: Transaction,
  call: Call,
  owner: string,
  resource: Message,
) => Message;

function responder({ api }: Service, method: Method, { live }: Resource): Responder {
  const { response, descriptor } = method;
  if (response === live.type) return (_transaction, _call, _owner, resource) => resource;
  if (response.fields.length === 0) return () => ({});
  const state = { done: true, response: storedMessage(operationResponseType(descriptor) ?? "") };
  return (transaction, call, owner) => {
    if (call.flag("validateOnly")) return presentOperation(api, state);
    const audience = { owner, trash: false };
    return presentOperation(api, startOperation(transaction, audience, state));
  };
}
