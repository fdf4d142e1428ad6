/** A throw-away issuer of RS256 tokens. */

import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { exportJWK, generateKeyPair, SignJWT } from "jose";

const ISSUER = "https://issuer.example.com";
const SCOPE = ["read", "write", "restore", "purge"].map((one) => `bookstore.${one}`).join(" ");

export interface Issuer {
  /** Confine a server's callers to the publishers that their tokens name. */
  flags: string[];
  /** Without `org`, an operator's. */
  token(subject: string, org?: string): Promise<string>;
}

export async function newIssuer(folder: string): Promise<Issuer> {
  const { privateKey, publicKey } = await generateKeyPair("RS256");
  const jwks = join(folder, "jwks.json");
  await writeFile(jwks, JSON.stringify({ keys: [{ ...(await exportJWK(publicKey)), kid: "1" }] }));
  const access = ["--jwks", jwks, "--issuer", ISSUER, "--audience", "bookstore"];
  return {
    flags: [...access, "--tenant", "publishers/{org}"],
    token: (subject, org) =>
      new SignJWT({ org, scope: org ? SCOPE : `${SCOPE} bookstore.operator` })
        .setProtectedHeader({ alg: "RS256", kid: "1" })
        .setIssuer(ISSUER)
        .setAudience("bookstore")
        .setSubject(subject)
        .setJti(randomUUID())
        .setExpirationTime("2h")
        .sign(privateKey),
  };
}
