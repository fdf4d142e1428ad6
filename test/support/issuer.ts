/** A throw-away token issuer, with its key set in a file. */

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { folderForFile } from "./folders.js";

export const SCOPES = ["read", "write", "restore", "purge"];
const issuer = "https://issuer.test";
const audience = "bookstore";

export async function newKey(kid: string, alg = "ES256") {
  const { privateKey, publicKey } = await generateKeyPair(alg, { extractable: true });
  return { privateKey, header: { alg, kid }, jwk: { ...(await exportJWK(publicKey)), kid } };
}

export const bearer = (token: string) => ({ headers: { authorization: `Bearer ${token}` } });

export async function newIssuer() {
  const folder = folderForFile();
  const keys = [await newKey("old"), await newKey("new"), await newKey("rsa", "RS256")];
  const keySet = JSON.stringify({ keys: keys.map(({ jwk }) => jwk) });
  const jwks = join(folder, "jwks.json");
  await writeFile(jwks, keySet);

  function sign(claims = {}, { privateKey, header } = keys[0]) {
    const exp = Math.floor(Date.now() / 1000) + 3600;
    const standard = { iss: issuer, aud: audience, sub: "alice", scope: "bookstore.read", exp };
    return new SignJWT({ ...standard, ...claims }).setProtectedHeader(header).sign(privateKey);
  }
  /** The options of a call by `sub`. */
  const as = async (sub: string, scopes = SCOPES) =>
    bearer(await sign({ sub, scope: scopes.map((scope) => `bookstore.${scope}`).join(" ") }));
  return { folder, keys, keySet, sign, as, settings: { jwks, issuer, audience } };
}

/** Calls by the tenants of an issuer, whose claim is `org`, and by its operator. */
export function tenantsOf({ sign }) {
  const scope = SCOPES.map((one) => `bookstore.${one}`).join(" ");
  return {
    of: async (org, sub = "admin") => bearer(await sign({ sub, scope, org })),
    operator: async (sub = "admin") =>
      bearer(await sign({ sub, scope: `${scope} bookstore.operator` })),
  };
}
