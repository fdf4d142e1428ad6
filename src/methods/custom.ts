/** Runs an API's own methods (AEP-136) as writes like any other. */

import { camelCase, type Message } from "../aep/fields.js";
import { parsePath } from "../aep/paths.js";
import { alreadyExists } from "../aep/resource-errors.js";
import type { Call, Handler } from "../call/call.js";
import { parseAddress } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import { write } from "../call/write.js";
import { operationResponseType } from "../model/annotations.js";
import type { Method } from "../model/methods.js";
import { pathOf, type Resource } from "../model/resources.js";
import { unservable } from "../model/unservable.js";
import { presentLive, startOperation, type Transaction } from "../store/index.js";
import { presentOperation, storedMessage } from "./operations.js";

export function custom(service: Service, method: Method): Handler {
  const definition = service.definition.customMethods?.[method.name];
  if (!definition) {
    throw unservable(
      method.name,
      "it is no standard method of a resource, so add it to customMethods",
    );
  }
  const resource = service.api.resources.find(({ singular }) => singular === definition.resource);
  if (!resource) throw unservable(method.name, `there is no resource ${definition.resource}`);
  const respond = responder(service, method, resource);

  return (call) => {
    const address = parseAddress(resource.live, call.text("path"));
    return write(service, call, [{ address, trash: "if-absent" }], async (transaction, lookup) => {
      let place = await lookup.live(address);
      const { etag } = place.row;
      await definition.run({
        request: call.request,
        resource: presentLive(place, place.row),
        update(values) {
          const row = transaction.save(place, { ...presentLive(place, place.row), ...values });
          place = { ...place, row };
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
      return { response: respond(transaction, call, presentLive(place, place.row)), etag };
    });
  };
}

type Responder = (transaction: Transaction, call: Call, resource: Message) => Message;

function responder({ api }: Service, method: Method, { live }: Resource): Responder {
  const { response, descriptor, name } = method;
  if (response === live.type) return (_transaction, _call, resource) => resource;
  if (response.fields.length === 0) return () => ({});
  const type = operationResponseType(descriptor);
  if (!type || api.registry.getMessage(type)?.fields.length !== 0) {
    throw unservable(name, "it must return its resource, an empty message, or an operation of one");
  }
  const state = { done: true, response: storedMessage(type) };
  return (transaction, call) =>
    presentOperation(
      api,
      call.flag("validateOnly")
        ? state
        : startOperation(transaction, { owner: call.caller.id, trash: false }, state),
    );
}
