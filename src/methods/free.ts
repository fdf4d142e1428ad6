/** The API's own methods that take any request, and return any response. */

import type { Message } from "../aep/fields.js";
import { UNTAGGED } from "../aep/preconditions.js";
import type { Call, Handler } from "../call/call.js";
import type { FreeMethod, Tx } from "../call/definition.js";
import { Lookup } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import type { Method } from "../model/methods.js";
import type { Need } from "../store/index.js";
import { codeFailed, OwnRun } from "../write/own-run.js";
import { callerFor, lend, responseFrom } from "../write/own-values.js";
import { findAddress } from "../write/paths.js";
import { openTx } from "../write/tx.js";
import { txReads } from "../write/tx-reads.js";
import { write } from "../write/write.js";

async function answer(service: Service, call: Call, run: OwnRun, tx: Tx): Promise<Message> {
  const { name, request: type, response } = call.method;
  const definition = service.definition.customMethods?.[name] as FreeMethod;
  const given = { request: lend(type, call.request), caller: callerFor(call.caller), tx };
  const result = await run.run(() => definition.run(given));
  try {
    return responseFrom(response, result);
  } catch (error) {
    throw codeFailed(name, new Error("What it returned is no valid response", { cause: error }));
  }
}

export function freeRead(service: Service, { name }: Method): Handler {
  return (call) =>
    service.store.lend(call, (view, inPlace) => {
      const run = new OwnRun(name, { service, budget: call });
      const lookup = new Lookup(service, call.caller, view);
      const step = <T>(work: () => Promise<T>) => run.step(() => inPlace(work));
      const refuse = () =>
        run.step(() => Promise.reject(new TypeError("With the scope read, tx cannot write")));
      const writes = { create: refuse, update: refuse, move: refuse, delete: refuse };
      const tx = { ...txReads({ api: service.api, lookup, step }), ...writes, undelete: refuse };
      return answer(service, call, run, tx);
    });
}

export function freeWrite(service: Service, { name }: Method): Handler {
  /** Most such methods are about their `path` or `parent`. */
  function likelyNeeds(call: Call): Need[] {
    const address = findAddress(service.api, call.text("path") || call.text("parent"));
    return address ? [{ address, trash: "never" }] : [];
  }
  return (call) =>
    write(service, call, likelyNeeds(call), async (writer) => {
      const run = new OwnRun(name, writer);
      return { response: await answer(service, call, run, openTx(writer, run)), etag: UNTAGGED };
    });
}
