/** Create (AEP-133), Update (AEP-134) and Apply (AEP-137). */

import { randomUUID } from "node:crypto";
import { guardOf } from "../aep/field-guard.js";
import {
  allFields,
  applyMask,
  checkMask,
  type MaskPath,
  PATCH_MASK,
  type Patch,
  populatedFields,
} from "../aep/field-mask.js";
import {
  camelCase,
  emptyMessage,
  isMessage,
  type Message,
  type MessageType,
  snakeCase,
} from "../aep/fields.js";
import { MAX_RESOURCE_BYTES } from "../aep/limits.js";
import { checkId, parsePath } from "../aep/paths.js";
import { alreadyExists, resourceTooLarge } from "../aep/resource-errors.js";
import type { Call, Handler } from "../call/call.js";
import { parseAddress } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import { type Collection, pathOf } from "../model/resources.js";
import { leastStoredBytes, type Place, presentLive } from "../store/index.js";
import type { SaveOptions } from "../write/changes.js";
import { type Decision, write } from "../write/write.js";
import type { Writer } from "../write/writer.js";

export const bodyProperty = ({ singular }: Collection): string => camelCase(snakeCase(singular));

function bodyReader(collection: Collection): (call: Call) => Message {
  const property = bodyProperty(collection);
  return ({ request }) => {
    const body = request[property];
    if (!isMessage(body)) return emptyMessage(collection.type);
    // The store would refuse it too, but only after making its whole batch wait.
    for (const field of collection.resource.ownFields) {
      const value = body[field.property];
      if (field.shape !== "list" || !Array.isArray(value)) continue;
      const bytes = leastStoredBytes(field, value);
      if (bytes > MAX_RESOURCE_BYTES) throw resourceTooLarge(bytes);
    }
    return body;
  };
}

/** Undefined if the request names no fields. */
function maskOf(type: MessageType, request: Patch): MaskPath[] | undefined {
  const paths = request.updateMask;
  const hasPaths = Array.isArray(paths) && paths.length > 0;
  return request[PATCH_MASK] ?? (hasPaths ? checkMask(type, paths) : undefined);
}

export function create(service: Service, collection: Collection): Handler {
  const { resource, segments, type } = collection;
  const bodyOf = bodyReader(collection);
  const mask = allFields(type);
  return (call) => {
    const parentIds = parsePath(segments.slice(0, -1), call.text("parent"), "parent");
    const address = { resource, ids: [...parentIds, checkId(call.text("id") || randomUUID())] };
    const body = bodyOf(call);
    return write(service, call, [{ address, trash: "never" }], async (writer) => {
      const place = await writer.lookup.place(address);
      if (place.row) throw alreadyExists(pathOf(address), "choose another id");
      return save(writer, place, body, mask);
    });
  };
}

export function update(service: Service, collection: Collection): Handler {
  const bodyOf = bodyReader(collection);
  return (call) => {
    const address = parseAddress(collection, call.text("path"));
    const body = bodyOf(call);
    const { type } = collection;
    const mask = maskOf(type, call.request) ?? populatedFields(type, body);
    return write(service, call, [{ address, trash: "if-absent" }], async (writer) =>
      save(writer, await writer.lookup.live(address), body, mask),
    );
  };
}

export function apply(service: Service, collection: Collection): Handler {
  const bodyOf = bodyReader(collection);
  return (call) => {
    const address = parseAddress(collection, call.text("path"));
    const body = bodyOf(call);
    const mask = maskOf(collection.type, call.request) ?? allFields(collection.type);
    return write(service, call, [{ address, trash: "never" }], async (writer) =>
      save(writer, await writer.lookup.place(address), body, mask),
    );
  };
}

/** Lays the masked fields of `source` over what is in the place, or over a new resource. */
export async function save(
  writer: Writer,
  place: Place,
  source: Message,
  mask: readonly MaskPath[],
  options?: SaveOptions,
): Promise<Decision> {
  const guard = guardOf(place.resource.live.type);
  const edit = (base: Message) => guard(base, applyMask(base, source, mask), mask);
  const { row } = await writer.save(place, edit, options);
  return { response: presentLive(place, row), etag: place.row?.etag, created: !place.row };
}
