/** Reads a call's idempotency key (AEP-155), from its request or its `Idempotency-Key` header. */

import { createHash } from "node:crypto";
import { isMessage } from "../aep/fields.js";
import { MAX_KEY_LENGTH } from "../aep/limits.js";
import { invalid } from "../aep/request-errors.js";
import { KEY_LIFETIME_MS } from "../store/index.js";
import type { Call } from "./call.js";

interface IdempotencyKey {
  text: string;
  /** Names the key together with its caller. */
  id: string;
  requestDigest: string;
}

/** How far ahead of the server a caller's clock may be. */
const CLOCK_TOLERANCE_MS = 5 * 60 * 1000;

const refuse = (why: string): Error =>
  invalid("INVALID_IDEMPOTENCY_KEY", `The idempotency key ${why}.`);

export function idempotencyKeyOf(call: Call, now: () => Date): IdempotencyKey | undefined {
  const field = call.request.idempotencyKey;
  // The header's draft standard puts the key in quotes; most clients do not.
  const header = call.arrival.header("idempotency-key")?.replace(/^"(.*)"$/, "$1");
  if (field === undefined && header === undefined) return undefined;
  const { key, firstSent } = isMessage(field) ? field : {};
  const text = String(key || header || "");
  if (text === "" && firstSent === undefined && header === undefined) return undefined;
  if (header !== undefined && header !== text) throw refuse("differs between header and request");
  if (text === "" || [...text].length > MAX_KEY_LENGTH) {
    throw refuse(`must have 1 to ${MAX_KEY_LENGTH} characters`);
  }
  if (firstSent instanceof Date) {
    const age = now().getTime() - firstSent.getTime();
    if (!(age < KEY_LIFETIME_MS && age > -CLOCK_TOLERANCE_MS)) {
      throw refuse("has a first_sent outside the last 24 hours, so it cannot be honoured");
    }
  }
  const { idempotencyKey, validateOnly, ...request } = call.request;
  // Over HTTP a mask follows the order of the body's members, which a retry need not keep.
  if (Array.isArray(request.updateMask)) request.updateMask = request.updateMask.toSorted();
  const { id, tenant } = call.caller;
  return {
    text,
    id: digest(tenant ? [id, text, tenant.path] : [id, text]),
    requestDigest: digest([call.method.name, request, call.preconditions]),
  };
}

const digest = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value, canonical)).digest("base64url");

/** Clients may send a map's entries in any order, and JSON cannot spell every value. */
function canonical(this: Record<string, unknown>, name: string, value: unknown): unknown {
  const original = this[name];
  if (original instanceof Uint8Array) return Buffer.from(original).toString("base64");
  if (value instanceof Map) return [...value].sort(([a], [b]) => (a < b ? -1 : 1));
  return typeof value === "bigint" || typeof value === "number" ? String(value) : value;
}
