/** The tenant for whom a sweep works, also on an instance that never saw its token. */

import { notFound } from "../../aep/resource-errors.js";
import { THE_SERVER } from "../../call/access.js";
import type { Call } from "../../call/call.js";
import { Lookup } from "../../call/lookup.js";
import { scan } from "../../call/read.js";
import type { Service } from "../../call/service.js";
import { tenantAt } from "../../call/tenant.js";
import type { View } from "../../store/index.js";

export type Sponsor = {
  /** Of the tenant's root. */
  path: string;
  subject: string;
  /** As `Lookup.owner` gave it when the work began. */
  owner: string;
};

/** Undefined for a caller who is not confined. */
export async function sponsorOf(service: Service, call: Call): Promise<Sponsor | undefined> {
  const { id: subject, tenant } = call.caller;
  if (!tenant) return undefined;
  const owner = await scan(service, call, (lookup) => lookup.owner());
  return { path: tenant.path, subject, owner };
}

/** Throws once the root is no longer the live resource that it was. */
export async function lookupFor(
  service: Service,
  view: View,
  sponsor: Sponsor | undefined,
): Promise<Lookup> {
  if (!sponsor) return new Lookup(service, THE_SERVER, view);
  const tenant = tenantAt(service.api.resources, sponsor.path);
  const lookup = new Lookup(service, { ...THE_SERVER, id: sponsor.subject, tenant }, view);
  const isLive = tenant && (await lookup.reach()) !== "nothing";
  if (isLive && (await lookup.owner()) === sponsor.owner) return lookup;
  throw notFound(sponsor.path);
}
