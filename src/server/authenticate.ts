/** Who is calling: the subject and the scopes of a verified JWT. */

import { errors, type JWTVerifyGetKey, type JWTVerifyOptions, jwtVerify } from "jose";
import type { Logger } from "pino";
import { ApiError } from "../aep/api-error.js";
import { unauthenticated } from "../aep/call-errors.js";
import { type Caller, SCOPES } from "../call/access.js";
import type { Settings } from "./settings.js";
import { loadKeys } from "./token-keys.js";

export type Authenticate = (authorization: string | undefined) => Promise<Caller>;

const CLOCK_TOLERANCE_SECONDS = 5;

/** Undefined if access control is off. A token's scopes are written `{prefix}.read`. */
export async function authenticator(
  { jwks, issuer, audience }: Settings,
  prefix: string,
  log: Logger,
): Promise<Authenticate | undefined> {
  if (!jwks) return undefined;
  const keys = await loadKeys(jwks, log);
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
    const { payload } = await verify(token, keys, options).catch((error: unknown) => {
      throw refusal(error);
    });
    const { sub: id, scope } = payload;
    if (typeof id !== "string" || id === "") throw unauthenticated("The token has no subject");
    const listed: unknown = typeof scope === "string" ? scope.split(" ") : scope;
    const granted: unknown[] = Array.isArray(listed) ? listed : [];
    return { id, scopes: new Set(SCOPES.filter((one) => granted.includes(`${prefix}.${one}`))) };
  };
}

/** A token that names no key may fit several, as it does while the issuer rotates them. */
async function verify(token: string, keys: JWTVerifyGetKey, options: JWTVerifyOptions) {
  try {
    return await jwtVerify(token, keys, options);
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    for await (const key of error) {
      try {
        return await jwtVerify(token, key, options);
      } catch (failure) {
        if (!(failure instanceof errors.JWSSignatureVerificationFailed)) throw failure;
      }
    }
    throw error;
  }
}

function refusal(error: unknown): Error {
  if (error instanceof ApiError) return error;
  if (error instanceof errors.JWTExpired) return unauthenticated("The token has expired");
  if (error instanceof errors.JWTClaimValidationFailed)
    return unauthenticated(`The token's ${error.claim} claim is missing or wrong`);
  return unauthenticated("The token is malformed, or not signed by a trusted key");
}
