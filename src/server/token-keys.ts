/** The public keys that sign callers' tokens, from the file or URL of `--jwks`. */

import { readFile } from "node:fs/promises";
import {
  createLocalJWKSet,
  createRemoteJWKSet,
  errors,
  type JSONWebKeySet,
  type JWTVerifyGetKey,
} from "jose";
import type { Logger } from "pino";
import { messageOf } from "../aep/api-error.js";
import { unavailable } from "../aep/call-errors.js";
import { isLoopback } from "../call/endpoint.js";

const WARNING_INTERVAL_MS = 60_000;

const TOKEN_FAULTS = [
  errors.JWKSNoMatchingKey,
  errors.JWKSMultipleMatchingKeys,
  errors.JOSENotSupported,
];

export const loadKeys = async (jwks: string, log: Logger): Promise<JWTVerifyGetKey> =>
  /^https?:\/\//i.test(jwks) ? remoteKeys(jwks, log) : localKeys(jwks);

/** An outage of the issuer is not the caller's fault, and must not make it drop its token. */
function remoteKeys(text: string, log: Logger): JWTVerifyGetKey {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || (url.protocol === "http:" && !isLoopback(url.hostname))) {
    throw new Error("--jwks must be a file or an https URL; plain http is for loopback only.");
  }
  // `fetch` would refuse it at every call, with an error that quotes it.
  if (url.username || url.password) throw new Error("--jwks must have no user or password in it.");
  const keys = createRemoteJWKSet(url);
  let nextWarning = 0;
  return (header, token) =>
    keys(header, token).catch((error: unknown) => {
      if (TOKEN_FAULTS.some((fault) => error instanceof fault)) throw error;
      if (performance.now() >= nextWarning) {
        nextWarning = performance.now() + WARNING_INTERVAL_MS;
        log.warn({ error }, "The keys of --jwks cannot be fetched");
      }
      const detail = "The keys that sign tokens cannot be fetched; try again shortly.";
      throw unavailable("KEYS_UNAVAILABLE", detail, error);
    });
}

async function localKeys(file: string): Promise<JWTVerifyGetKey> {
  try {
    // TextDecoder drops the byte-order mark that a Windows editor may have added.
    const set: JSONWebKeySet = JSON.parse(new TextDecoder().decode(await readFile(file)));
    const keys = createLocalJWKSet(set);
    // With either of these the server would start, and then refuse every token.
    if (set.keys.length === 0) throw new Error("it holds no key");
    if (set.keys.some(({ d, k }) => d || k)) throw new Error("it holds a key that is not public");
    return keys;
  } catch (error) {
    // A JSON error quotes the file, which might be a private key given by mistake.
    const why = error instanceof SyntaxError ? "it is not JSON" : messageOf(error);
    throw new Error(`--jwks must name a JSON Web Key Set, but ${why}.`);
  }
}
