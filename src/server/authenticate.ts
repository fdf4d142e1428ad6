/** Who is calling: the subject and the scopes of a verified JWT. */

import { readFile } from "node:fs/promises";
import {
  createLocalJWKSet,
  createRemoteJWKSet,
  errors,
  type JWTVerifyGetKey,
  jwtVerify,
} from "jose";
import { messageOf } from "../aep/api-error.js";
import { unauthenticated, unavailable } from "../aep/call-errors.js";
import { type Caller, SCOPES } from "../methods/access.js";
import { isLoopback } from "../methods/endpoint.js";
import type { Settings } from "./settings.js";

export type Authenticate = (authorization: string | undefined) => Promise<Caller>;

const CLOCK_TOLERANCE_SECONDS = 5;

/** Undefined if access control is off. A token's scopes are written `{prefix}.read`. */
export async function authenticator(
  { jwks, issuer, audience }: Settings,
  prefix: string,
): Promise<Authenticate | undefined> {
  if (!jwks) return undefined;
  const keys = /^https?:\/\//.test(jwks) ? remoteKeys(jwks) : await localKeys(jwks);
  // Operations and idempotency keys belong to the subject, so a token must have one.
  const options = {
    issuer,
    audience,
    requiredClaims: ["sub", "exp"],
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };
  return async (authorization) => {
    const token = /^Bearer +(\S+)$/i.exec(authorization ?? "")?.[1];
    if (!token) throw unauthenticated("The call has no token");
    const { payload } = await jwtVerify(token, keys, options).catch((error: unknown) => {
      throw refusal(error);
    });
    const { sub: id, scope } = payload;
    if (typeof id !== "string" || id === "") throw unauthenticated("The token has no subject");
    const granted: unknown[] = Array.isArray(scope) ? scope : String(scope).split(" ");
    return { id, scopes: new Set(SCOPES.filter((one) => granted.includes(`${prefix}.${one}`))) };
  };
}

class KeysUnreachable extends Error {}

function refusal(error: unknown): Error {
  if (error instanceof KeysUnreachable) {
    return unavailable(
      "KEYS_UNAVAILABLE",
      "The keys that sign tokens cannot be fetched; try again shortly.",
      error.cause,
    );
  }
  if (error instanceof errors.JWTExpired) return unauthenticated("The token has expired");
  if (error instanceof errors.JWTClaimValidationFailed)
    return unauthenticated(`The token's ${error.claim} claim is missing or wrong`);
  return unauthenticated("The token is malformed, or not signed by a trusted key");
}

/** An outage of the issuer is not the caller's fault, and must not make it drop its token. */
function remoteKeys(text: string): JWTVerifyGetKey {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || (url.protocol === "http:" && !isLoopback(url.hostname))) {
    throw new Error("--jwks must be a file or an https URL; plain http is for loopback only.");
  }
  const keys = createRemoteJWKSet(url);
  const tokenFaults = [
    errors.JWKSNoMatchingKey,
    errors.JWKSMultipleMatchingKeys,
    errors.JOSENotSupported,
  ];
  return (header, token) =>
    keys(header, token).catch((cause: unknown) => {
      throw tokenFaults.some((fault) => cause instanceof fault)
        ? cause
        : new KeysUnreachable("", { cause });
    });
}

async function localKeys(file: string): Promise<JWTVerifyGetKey> {
  try {
    // TextDecoder drops the byte-order mark that a Windows editor may have added.
    return createLocalJWKSet(JSON.parse(new TextDecoder().decode(await readFile(file))));
  } catch (error) {
    // A JSON error quotes the file, which might be a private key given by mistake.
    const why = error instanceof SyntaxError ? "it is not JSON" : messageOf(error);
    throw new Error(`--jwks must name a JSON Web Key Set, but ${why}.`);
  }
}
