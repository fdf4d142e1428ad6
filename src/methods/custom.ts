/** Runs an API's own methods on one resource (AEP-136) as writes like any other. */

import { camelCase, type Message } from "../aep/fields.js";
import { parsePath } from "../aep/paths.js";
import type { Call, Handler } from "../call/call.js";
import type { CustomMethod } from "../call/definition.js";
import { parseAddress } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import { operationResponseType } from "../model/descriptors/annotations.js";
import type { Method } from "../model/methods.js";
import type { Address } from "../model/resources.js";
import { isLive, type LivePlace, loadLive, presentLive, startOperation } from "../store/index.js";
import { OwnRun } from "../write/own-run.js";
import { callerFor, fitted, lend, withValues } from "../write/own-values.js";
import { openTx } from "../write/tx.js";
import { write } from "../write/write.js";
import type { Writer } from "../write/writer.js";
import { presentOperation, storedMessage } from "./operations.js";

const BY_METHOD = { evenIfUnchanged: true, isByMethod: true };

export function custom(service: Service, method: Method): Handler {
  const definition = service.definition.customMethods?.[method.name];
  const resource = service.api.resources.find(({ singular }) => singular === definition?.resource);
  if (definition?.resource === undefined || !resource) {
    throw new Error(`${method.name} is not in customMethods`);
  }
  return (call) => {
    const address = parseAddress(resource.live, call.text("path"));
    return write(service, call, [{ address, trash: "if-absent" }], async (writer) => {
      const start = await writer.lookup.live(address);
      await runOn(start, definition, call, writer);
      return { response: await respond(call, writer, start), etag: start.row.etag };
    });
  };
}

const addressNow = ({ moves }: Writer, start: LivePlace): Address =>
  moves.get(start.row.uid) ?? start;

function runOn(start: LivePlace, definition: CustomMethod, call: Call, writer: Writer) {
  const { resource } = start;
  const { type, segments } = resource.live;
  const run = new OwnRun(call.method.name, writer);
  const change = (make: (place: LivePlace) => Promise<unknown>) =>
    run.step(async () => {
      const place = await writer.lookup.live(addressNow(writer, start));
      await writer.attempt(() => make(place));
    });
  return run.run(() =>
    definition.run({
      request: lend(call.method.request, call.request),
      resource: lend(type, loadLive(start, start.row)),
      caller: callerFor(call.caller),
      tx: openTx(writer, run, start),
      update(given) {
        const values = fitted(type, given);
        const edit = (base: Message) => withValues(resource, base, values);
        return change((place) => writer.save(place, edit, BY_METHOD));
      },
      moveTo: (field) =>
        change((place) => {
          const parentIds = parsePath(segments.slice(0, -1), call.text(camelCase(field)), field);
          return writer.move(place, { resource, ids: [...parentIds, ...place.ids.slice(-1)] });
        }),
    }),
  );
}

async function respond(call: Call, writer: Writer, start: LivePlace): Promise<Message> {
  const { service, transaction, lookup } = writer;
  const { response, descriptor } = call.method;
  if (response === start.resource.live.type) {
    const now = await transaction.locate(addressNow(writer, start));
    // If the method has deleted it, it shows as it was.
    const place = isLive(now) && now.row.uid === start.row.uid ? now : start;
    return presentLive(place, place.row);
  }
  if (response.fields.length === 0) return {};
  const state = { done: true, response: storedMessage(operationResponseType(descriptor) ?? "") };
  if (call.flag("validateOnly")) return presentOperation(service.api, state);
  const audience = { owner: await lookup.owner(), trash: false };
  return presentOperation(service.api, startOperation(transaction, audience, state));
}
