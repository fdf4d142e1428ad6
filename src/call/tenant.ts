/** The resource that a caller is confined to, which is called its tenant's root. */

import { ApiError } from "../aep/api-error.js";
import { matchPath } from "../aep/paths.js";
import type { Address, Resource } from "../model/resources.js";

export interface Tenant extends Address {
  path: string;
}

/** Undefined unless the path could name exactly one resource. */
export function tenantAt(resources: readonly Resource[], path: string): Tenant | undefined {
  for (const resource of resources) {
    const ids = matchPath(resource.live.segments, path);
    if (ids) return { resource, ids, path };
  }
  return undefined;
}

export const isBelow = (tenant: Tenant, path: string): boolean =>
  path.startsWith(`${tenant.path}/`);

export const isWithin = (tenant: Tenant, path: string): boolean =>
  path === tenant.path || isBelow(tenant, path);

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
