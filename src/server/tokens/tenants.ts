/** From a token's claims to its tenant, by `--tenant` or by the definition's `tenant`. */

import { ApiError, quote } from "../../aep/api-error.js";
import { formatPath, PLAIN_ID } from "../../aep/paths.js";
import type { Claims } from "../../call/access.js";
import type { ApiCode } from "../../call/definition.js";
import { type Tenant, tenantAt } from "../../call/tenant.js";
import type { Api } from "../../model/api.js";
import type { Settings } from "../settings.js";
import { claimAt } from "./claims.js";

/** Throws if the claims name no tenant. */
export type TenantOf = (claims: Claims) => Promise<Tenant>;

/** A claim's name may be a URL, so only the braces say where it ends. */
const LEVEL = /([\w-]+)\/\{([^{}\s]+)\}(?:\/(?!$)|$)/gy;

/** Undefined if no caller is confined. */
export function tenancyOf(settings: Settings, code: ApiCode, api: Api): TenantOf | undefined {
  if (settings.tenant === undefined) return code.tenant && fromCode(code.tenant, api);
  if (code.tenant) throw new Error("--tenant cannot be used with a definition that has `tenant`.");
  return fromTemplate(settings.tenant, api);
}

function fromTemplate(template: string, { resources }: Api): TenantOf {
  const levels = [...template.matchAll(LEVEL)];
  const collections = levels.map(([, collection]) => collection).join();
  const isWhole = levels.map(([text]) => text).join("") === template;
  const resource =
    isWhole &&
    resources.find(({ live, isSingleton }) => !isSingleton && live.segments.join() === collections);
  if (!resource) {
    const tops = resources.filter(({ parent }) => !parent).map(({ live }) => live.segments);
    throw new Error(
      "--tenant must be the pattern of a resource with a claim for each ID, such as " +
        `${tops.map((top) => `'${top}/{org}'`).join(" or ")}, and is ${quote(template)}.`,
    );
  }
  return async (claims) => {
    const ids = levels.map(([, , name = ""]) => idIn(claims, name));
    return { resource, ids, path: formatPath(resource.live.segments, ids) };
  };
}

/** Keycloak gives a user's one organization as a list. */
function idIn(claims: Claims, name: string): string {
  const [id, ...others] = [claimAt(claims, name)].flat();
  if (typeof id === "string" && PLAIN_ID.test(id) && others.length === 0) return id;
  throw noTenant(
    `its ${name} claim must be exactly one ID, of lowercase letters, digits and inner hyphens`,
  );
}

function fromCode(pathFor: NonNullable<ApiCode["tenant"]>, { resources }: Api): TenantOf {
  return async (claims) => {
    const path = await pathFor(claims);
    const tenant = typeof path === "string" ? tenantAt(resources, path) : undefined;
    if (tenant) return tenant;
    throw noTenant("its claims do not lead to the path of one resource");
  };
}

const noTenant = (why: string): ApiError =>
  new ApiError({
    code: "PERMISSION_DENIED",
    reason: "NO_TENANT",
    detail: `The token names no tenant: ${why}.`,
  });
