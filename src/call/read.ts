/** What every read has in common. */

import type { Message } from "../aep/fields.js";
import type { Need, View } from "../store/index.js";
import type { Call } from "./call.js";
import { Lookup } from "./lookup.js";
import type { Service } from "./service.js";

export function read(
  service: Service,
  call: Call,
  need: Need,
  answer: (lookup: Lookup, view: View) => Promise<Message>,
): Promise<Message> {
  const run = (view: View) => answer(new Lookup(service, call.caller, view), view);
  return service.store.read(call, { needs: [need], run });
}

/** For a read that may be slow. */
export const scan = <T>(
  service: Service,
  call: Call,
  answer: (lookup: Lookup, view: View) => Promise<T>,
): Promise<T> =>
  service.store.scan(call, (view) => answer(new Lookup(service, call.caller, view), view));
