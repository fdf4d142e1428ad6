/** A throw-away issuer of tokens, for tests and benchmarks. */

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { exportJWK, generateKeyPair, type JWTPayload, SignJWT } from "jose";

const issuer = "https://issuer.example.com";
const audience = "tests";
const LIFETIME_SECONDS = 24 * 60 * 60;

export interface TestIssuer {
  /** Those of a server that trusts it. */
  settings: { jwks: string; issuer: string; audience: string };
  sign(claims: JWTPayload): Promise<string>;
}

/** Its public key goes into `folder`. */
export async function newTestIssuer(folder: string): Promise<TestIssuer> {
  const header = { alg: "RS256", kid: "1" };
  const { privateKey, publicKey } = await generateKeyPair(header.alg);
  const jwks = join(folder, "jwks.json");
  await writeFile(jwks, JSON.stringify({ keys: [{ ...(await exportJWK(publicKey)), ...header }] }));
  return {
    settings: { jwks, issuer, audience },
    sign(claims) {
      const exp = Math.floor(Date.now() / 1000) + LIFETIME_SECONDS;
      const token = new SignJWT({ iss: issuer, aud: audience, exp, ...claims });
      return token.setProtectedHeader(header).sign(privateKey);
    },
  };
}
