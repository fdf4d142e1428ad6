/** Create (AEP-133), Update (AEP-134) and Apply (AEP-137). */

import { randomUUID } from "node:crypto";
import { withDefaults } from "../aep/field-defaults.js";
import { fitValues } from "../aep/field-fit.js";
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
  sameValue,
  snakeCase,
} from "../aep/fields.js";
import { MAX_RESOURCE_BYTES } from "../aep/limits.js";
import { checkId, parsePath } from "../aep/paths.js";
import { alreadyExists, resourceTooLarge } from "../aep/resource-errors.js";
import type { Call, Handler } from "../call/call.js";
import { parseAddress } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import { type Decision, write } from "../call/write.js";
import { type Collection, pathOf } from "../model/resources.js";
import {
  leastStoredBytes,
  loadLive,
  type Place,
  presentLive,
  type Transaction,
} from "../store/index.js";
import { checkedSave } from "./checked-save.js";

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
    return write(service, call, [{ address, trash: "never" }], async (transaction, lookup) => {
      const place = await lookup.place(address);
      if (place.row) throw alreadyExists(pathOf(address), "choose another id");
      return save(service, transaction, place, body, mask);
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
    return write(service, call, [{ address, trash: "if-absent" }], async (transaction, lookup) =>
      save(service, transaction, await lookup.live(address), body, mask),
    );
  };
}

export function apply(service: Service, collection: Collection): Handler {
  const bodyOf = bodyReader(collection);
  return (call) => {
    const address = parseAddress(collection, call.text("path"));
    const body = bodyOf(call);
    const mask = maskOf(collection.type, call.request) ?? allFields(collection.type);
    return write(service, call, [{ address, trash: "never" }], async (transaction, lookup) =>
      save(service, transaction, await lookup.place(address), body, mask),
    );
  };
}

/** The start has seen that `initial` fits. */
const newResource = (type: MessageType, initial: Message | undefined): Message =>
  Object.assign(emptyMessage(type), initial && fitValues(type, initial).values);

/** Lays the masked fields of `source` over what is in the place, or over a new resource. */
export function save(
  service: Service,
  transaction: Transaction,
  place: Place,
  source: Message,
  mask: readonly MaskPath[],
  { evenIfUnchanged = false } = {},
): Decision {
  const { resource, row } = place;
  const { type } = resource.live;
  const rules = service.definition.rules?.[resource.singular];
  const before = row && loadLive(place, row);
  const base = before ?? newResource(type, rules?.initial);
  const after = guardOf(type)(base, applyMask(base, source, mask), mask);
  if (before) {
    const isSame = resource.ownFields.every(({ property }) =>
      sameValue(before[property], after[property]),
    );
    if (isSame && !evenIfUnchanged) return { response: presentLive(place, row), etag: row.etag };
    rules?.beforeChange?.(withDefaults(type, before));
  }
  const saved = checkedSave(service, transaction, place, { before, after });
  const response = presentLive(place, saved);
  return { response, etag: row?.etag, created: !row };
}
