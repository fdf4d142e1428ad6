/** The resource that a caller is confined to, which is called its tenant's root. */

import { ApiError } from "../aep/api-error.js";
import { formatPath, matchPath, WILDCARD } from "../aep/paths.js";
import type { Address, Collection, Resource } from "../model/resources.js";

export interface Tenant extends Address {
  path: string;
}

/** Undefined unless the path could name exactly one resource. */
export function tenantAt(resources: readonly Resource[], path: string): Tenant | undefined {
  for (const resource of resources.filter(({ isSingleton }) => !isSingleton)) {
    const ids = matchPath(resource.live.segments, path);
    if (ids) return { resource, ids, path };
  }
  return undefined;
}

export const isBelow = (tenant: Tenant, path: string): boolean =>
  path.startsWith(`${tenant.path}/`);

export const isWithin = (tenant: Tenant, path: string): boolean =>
  path === tenant.path || isBelow(tenant, path);

/** Such a collection has the tenant's neighbours in it too. */
export const holdsRoots = (tenant: Tenant | undefined, { resource, role }: Collection): boolean =>
  resource === tenant?.resource && role !== "revisions";

/**
 * The parent that a tenant's List is of, or undefined if it may not list there. A `-` at the level
 * of its root or above stands for its own ID.
 */
export function ownParent(
  tenant: Tenant,
  collection: Collection,
  asked: string,
): string | undefined {
  const own = tenant.path.split("/");
  const parent = asked
    .split("/")
    .map((part, index) => (part === WILDCARD && index % 2 === 1 ? (own[index] ?? part) : part))
    .join("/");
  const above = formatPath(tenant.resource.live.segments, tenant.ids.slice(0, -1));
  const isOwn = holdsRoots(tenant, collection) ? parent === above : isWithin(tenant, parent);
  return isOwn ? parent : undefined;
}

/** It quotes nothing of the request, so it is the same whatever was asked for. */
export const outsideTenant = ({ path }: Tenant): ApiError =>
  new ApiError({
    code: "PERMISSION_DENIED",
    reason: "OUTSIDE_TENANT",
    detail:
      "Permission denied on this resource (or it might not exist); " +
      `this token may read and update ${path}, and work on what is under it.`,
    variables: { tenant: path },
  });
