/** The tokens of tenants and operators, and the flags of a server that takes them. */

import { randomUUID } from "node:crypto";
import { newTestIssuer } from "../src/server/tokens/test-issuer.js";

const SCOPE = ["read", "write", "restore", "purge"].map((one) => `bookstore.${one}`).join(" ");

export interface Issuer {
  flags: string[];
  /** Without `org`, an operator's. */
  token(subject: string, org?: string): Promise<string>;
}

export async function newIssuer(folder: string): Promise<Issuer> {
  const { settings, sign } = await newTestIssuer(folder);
  const all = { ...settings, tenant: "publishers/{org}" };
  return {
    flags: Object.entries(all).flatMap(([name, value]) => [`--${name}`, value]),
    token: (sub, org) =>
      sign({ sub, org, jti: randomUUID(), scope: org ? SCOPE : `${SCOPE} bookstore.operator` }),
  };
}
