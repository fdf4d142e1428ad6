/** Page tokens (AEP-158): a position, sealed so that it is opaque and serves one query only. */

import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import { invalid } from "./request-errors.js";

const VERSION = 1;
const CIPHER = "aes-256-gcm";
const NONCE_END = 13;
const TAG_END = 29;

/** `query` holds every argument that must stay the same from page to page. */
export function sealPageToken(secret: Uint8Array, query: string, position: Uint8Array): string {
  const nonce = randomBytes(NONCE_END - 1);
  const cipher = createCipheriv(CIPHER, secret, nonce).setAAD(Buffer.from(query));
  const sealed = Buffer.concat([cipher.update(position), cipher.final()]);
  const token = Buffer.concat([Buffer.of(VERSION), nonce, cipher.getAuthTag(), sealed]);
  return token.toString("base64url");
}

export function openPageToken(secret: Uint8Array, query: string, token: string): Uint8Array {
  const bytes = Buffer.from(token, "base64url");
  // Node's decoder skips what it cannot read, so a changed token could decode to the same bytes.
  if (bytes[0] !== VERSION || bytes.length < TAG_END || bytes.toString("base64url") !== token) {
    throw invalidToken();
  }
  const decipher = createDecipheriv(CIPHER, secret, bytes.subarray(1, NONCE_END))
    .setAAD(Buffer.from(query))
    .setAuthTag(bytes.subarray(NONCE_END, TAG_END));
  try {
    return Buffer.concat([decipher.update(bytes.subarray(TAG_END)), decipher.final()]);
  } catch {
    throw invalidToken();
  }
}

const invalidToken = (): Error =>
  invalid(
    "INVALID_PAGE_TOKEN",
    "The page_token is not from this list; send it unchanged, with the same parent, filter " +
      "and order_by, or start again without it.",
  );
