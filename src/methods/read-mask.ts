/** The `read_mask` of a Get or a List. That of a List is for each result. */

import { maskMessage, parseReadMask, type ReadMask } from "../aep/read-mask.js";
import type { Handler } from "../call/call.js";
import type { Method } from "../model/methods.js";

export function withReadMask({ action, request, response }: Method, handler: Handler): Handler {
  const { verb, collection } = action;
  if (!collection || !request.byName.has("read_mask")) return handler;
  const ofPage = (each: ReadMask): ReadMask =>
    new Map(response.fields.map(({ name }) => [name, name !== "results" || each]));
  return async (call) => {
    const { readMask: paths } = call.request;
    const each = parseReadMask(collection.type, Array.isArray(paths) ? paths : []);
    const whole = await handler(call);
    if (!each) return whole;
    call.partial = { mask: verb === "list" ? ofPage(each) : each, etag: whole.etag };
    return maskMessage(response, whole, call.partial.mask);
  };
}
