/** Who is calling: the subject, the scopes and the tenant of a verified JWT. */

import {
  errors,
  type JWTPayload,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
  jwtVerify,
} from "jose";
import type { Logger } from "pino";
import { ApiError } from "../../aep/api-error.js";
import { unauthenticated } from "../../aep/call-errors.js";
import { type Caller, SCOPES, type Scope } from "../../call/access.js";
import type { Settings } from "../settings.js";
import { claimAt, frozen, grantsIn } from "./claims.js";
import { loadKeys, type TokenKeys } from "./keys.js";
import { KnownTokens } from "./known.js";
import type { TenantOf } from "./tenants.js";

export type Authenticate = (authorization: string | undefined) => Promise<Caller>;

const CLOCK_TOLERANCE_SECONDS = 5;
const USUAL_SCOPE_CLAIMS = ["scope", "scp"];

/** A scope as tokens spell it, such as `bookstore.read`. */
export const scopeName = (
  { scopePrefix = "" }: Settings,
  shortName: string,
  scope: Scope | "operator",
): string => `${scopePrefix}${shortName}.${scope}`;

/** Undefined if access control is off. */
export async function authenticator(
  settings: Settings,
  shortName: string,
  log: Logger,
  tenantOf?: TenantOf,
): Promise<Authenticate | undefined> {
  const { jwks, issuer, audience, scopeClaim } = settings;
  if (!jwks) return undefined;
  const keys = await loadKeys(jwks, log);
  const audienceClaim = settings.audienceClaim || "aud";
  const scopeClaims = scopeClaim.length > 0 ? scopeClaim : USUAL_SCOPE_CLAIMS;
  // Operations and idempotency keys belong to the subject, so a token must have one.
  const options = {
    issuer,
    requiredClaims: ["sub", "exp"],
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };

  async function callerIn(claims: JWTPayload): Promise<Caller> {
    if (![claimAt(claims, audienceClaim)].flat().includes(audience)) {
      throw wrongClaim(audienceClaim);
    }
    const { sub: id } = claims;
    if (typeof id !== "string" || id === "") throw unauthenticated("The token has no subject");
    const granted = grantsIn(claims, scopeClaims);
    const has = (scope: Scope | "operator") =>
      granted.includes(scopeName(settings, shortName, scope));
    const tenant = has("operator") ? undefined : await tenantOf?.(claims);
    return { id, scopes: new Set(SCOPES.filter(has)), claims, tenant };
  }

  const known = new KnownTokens(keys);
  async function verifyAndKeep(header: string): Promise<Caller> {
    const token = /^Bearer +(\S+)$/i.exec(header)?.[1];
    if (!token) throw unauthenticated("The call has no token");
    const { edition } = keys;
    const { payload } = await verifyOrRenew(token, keys, options).catch((error: unknown) => {
      throw refusal(error);
    });
    const caller = await callerIn(frozen(payload));
    known.add(header, { caller, edition, endSecond: (payload.exp ?? 0) + CLOCK_TOLERANCE_SECONDS });
    return caller;
  }
  return async (header = "") => (await known.callerOf(header)) ?? verifyAndKeep(header);
}

/** A new key may come under an old ID, or under none, and then only a signature shows it. */
async function verifyOrRenew(token: string, keys: TokenKeys, options: JWTVerifyOptions) {
  try {
    return await verify(token, keys.find, options);
  } catch (error) {
    const fitsNoKey =
      error instanceof errors.JWSSignatureVerificationFailed ||
      error instanceof errors.JWKSMultipleMatchingKeys;
    if (fitsNoKey && (await keys.renew())) return verify(token, keys.find, options);
    throw error;
  }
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

const wrongClaim = (name: string): Error =>
  unauthenticated(`The token's ${name} claim is missing or wrong`);

function refusal(error: unknown): Error {
  if (error instanceof ApiError) return error;
  if (error instanceof errors.JWTExpired) return unauthenticated("The token has expired");
  if (error instanceof errors.JWTClaimValidationFailed) return wrongClaim(error.claim);
  return unauthenticated("The token is malformed, or not signed by a trusted key");
}
