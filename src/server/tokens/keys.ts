/** The public keys that sign callers' tokens, from the file or URL of `--jwks`. */

import { readFile } from "node:fs/promises";
import { createLocalJWKSet, type JSONWebKeySet, type JWTVerifyGetKey } from "jose";
import type { Logger } from "pino";
import { messageOf } from "../../aep/api-error.js";
import { isLoopback } from "../../call/endpoint.js";
import { RemoteKeys } from "./remote-keys.js";

export interface TokenKeys {
  find: JWTVerifyGetKey;
  /** Whether the keys were read anew. */
  renew(): Promise<boolean>;
  /** Renews the keys when they are due, as `find` does. Throws if they are too old to trust. */
  keepCurrent(): Promise<void>;
  /** Changes whenever the keys do. */
  readonly edition: number;
}

export async function loadKeys(jwks: string, log: Logger): Promise<TokenKeys> {
  if (/^https?:\/\//i.test(jwks)) return new RemoteKeys(urlOf(jwks), log);
  return {
    find: await localKeys(jwks),
    renew: async () => false,
    keepCurrent: async () => {},
    edition: 0,
  };
}

function urlOf(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || (url.protocol === "http:" && !isLoopback(url.hostname))) {
    throw new Error("--jwks must be a file or an https URL; plain http is for loopback only.");
  }
  // `fetch` would refuse it at every call, with an error that quotes it.
  if (url.username || url.password) throw new Error("--jwks must have no user or password in it.");
  return url;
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
