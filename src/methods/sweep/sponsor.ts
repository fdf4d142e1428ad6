/** The caller for whom a sweep works, also on an instance that never saw its token. */

import { notFound } from "../../aep/resource-errors.js";
import { type Caller, type Scope, THE_SERVER } from "../../call/access.js";
import type { Call } from "../../call/call.js";
import type { Lookup } from "../../call/lookup.js";
import { scan } from "../../call/read.js";
import type { Service } from "../../call/service.js";
import { tenantAt } from "../../call/tenant.js";
import { hasHooks } from "../../model/checks/own-code.js";

export type Sponsor = {
  id: string;
  scopes: Scope[];
  /** As JSON. Only hooks read them. */
  claims?: string | undefined;
  /** The path of its tenant's root. */
  tenant?: string | undefined;
  /** As `Lookup.owner` gave it when the work began. */
  owner: string;
};

/** Undefined if the work is the same for every caller, and breaks no rule that an older release lacks. */
export async function sponsorOf(service: Service, call: Call): Promise<Sponsor | undefined> {
  const { id, scopes, claims, tenant } = call.caller;
  const isHooked = hasHooks(service.definition);
  const hasUnique = service.api.resources.some(({ uniqueFields }) => uniqueFields.length > 0);
  if (!tenant && !isHooked && !hasUnique) return undefined;
  return {
    id,
    scopes: [...scopes],
    claims: isHooked ? JSON.stringify(claims) : undefined,
    tenant: tenant?.path,
    owner: tenant ? await scan(service, call, (lookup) => lookup.owner()) : id,
  };
}

/** `owner` is that of the operation. */
export function callerFor({ api }: Service, sponsor: Sponsor | undefined, owner: string): Caller {
  if (!sponsor) return { ...THE_SERVER, id: owner };
  const { id, scopes, claims = "{}", tenant: path } = sponsor;
  const tenant = path === undefined ? undefined : tenantAt(api.resources, path);
  if (path !== undefined && !tenant) throw notFound(path);
  return { id, scopes: new Set(scopes), claims: JSON.parse(claims), tenant };
}

/** Throws once a tenant's root is no longer the live resource that it was. */
export async function requireSameRoot(lookup: Lookup, sponsor: Sponsor | undefined): Promise<void> {
  if (sponsor?.tenant === undefined) return;
  const isSame = (await lookup.reach()) !== "nothing" && (await lookup.owner()) === sponsor.owner;
  if (!isSame) throw notFound(sponsor.tenant);
}
