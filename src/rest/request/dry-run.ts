/**
 * Finds `validate_only` in a body. A request that asks for a dry run must never change anything,
 * so one that may be asking for it, in a way that cannot be read for certain, is refused.
 */

import type { Message } from "../../aep/fields.js";
import { invalidField } from "../../aep/request-errors.js";
import { invalidBody } from "../http-errors.js";
import { parseBody } from "./body-json.js";

const NAMES = ["validate_only", "validateOnly"];
const MENTION = /validate[\W_]?only|dry[\W_]?run/i;
const KEY = new RegExp(`"(${MENTION.source})"\\s*:`, "gi");

/** For a route that takes no body: only a dry run is read from one, and the rest is ignored. */
export function dryRunIn(bytes: Buffer, contentType: string | undefined): boolean {
  if (bytes.length === 0) return false;
  let body: Message;
  try {
    body = parseBody(bytes, contentType);
  } catch (error) {
    if (isGzip(bytes) || MENTION.test(roughText(bytes))) throw error;
    return false;
  }
  const values = NAMES.filter((name) => name in body).map((name) => body[name]);
  if (values.includes(true)) return true;
  if (values.some((value) => value !== false && value !== null)) {
    throw invalidField("validate_only", "must be true or false");
  }
  if (countKeys(bytes) > values.length) throw unclearDryRun();
  return false;
}

/** `JSON.parse` keeps the last of two equal keys, and the first may have asked for a dry run. */
export function refuseHiddenDryRun(body: Message, bytes: Buffer): void {
  const declines = NAMES.some((name) => name in body && body[name] !== true);
  if (declines && /"validate_?only"\s*:\s*true/i.test(roughText(bytes))) throw unclearDryRun();
}

const unclearDryRun = (): Error =>
  invalidBody('may be asking for a dry run; for one, send "validate_only": true once, at its top');

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

const countKeys = (bytes: Buffer): number => roughText(bytes).match(KEY)?.length ?? 0;

/** The ASCII in bytes of any usual encoding, with the escapes of JSON and of forms undone. */
const roughText = (bytes: Buffer): string =>
  bytes
    .toString("latin1")
    .replaceAll("\0", "")
    .replace(/(?:\\u00|%)([0-7][\da-f])/gi, (_, hex: string) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    );
