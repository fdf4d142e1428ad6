/** From the path in a request to its place in the tree, or to the reason why it has none. */

import type { ApiError } from "../aep/api-error.js";
import {
  DELETED_ID,
  parsePath,
  parseSingleton,
  parseWildcardParent,
  splitDeletionId,
  WILDCARD,
} from "../aep/paths.js";
import { alreadyExists, notFound, resourceDeleted } from "../aep/resource-errors.js";
import { type Address, type Collection, ownerOf, pathOf } from "../model/resources.js";
import {
  type DeletedRow,
  deletedPathOf,
  isLive,
  type ListScope,
  type LivePlace,
  type Place,
  type Reach,
  trash,
  type View,
} from "../store/index.js";
import { type Caller, seesTrash } from "./access.js";
import type { Service } from "./service.js";
import { holdsRoots, isBelow, isWithin, outsideTenant } from "./tenant.js";

export const parseAddress = ({ resource, segments }: Collection, path: string): Address => ({
  resource,
  ids: (resource.isSingleton ? parseSingleton : parsePath)(segments, path),
});

export const parseParent = ({ segments }: Collection, parent: string): string[] =>
  parseWildcardParent(segments.slice(0, -1), parent);

/** The deepest ancestor of a List that has no wildcard in its path. */
export function anchorOf(
  collection: Collection,
  parentIds: readonly string[],
): Address | undefined {
  const wildcard = parentIds.indexOf(WILDCARD);
  const ids = wildcard < 0 ? parentIds : parentIds.slice(0, wildcard);
  const resource = ownerOf(collection)?.lineage[ids.length - 1];
  return resource && { resource, ids };
}

/** Without a `deletionId`, names the newest deletion of the address. */
interface DeletedAddress {
  address: Address;
  deletionId: string | undefined;
}

export function parseDeletedAddress(
  { resource, segments }: Collection,
  path: string,
): DeletedAddress {
  const [ids, deletionId] = splitDeletionId(
    parsePath(segments, path, "path", { last: DELETED_ID }),
  );
  return { address: { resource, ids }, deletionId };
}

/** Looks things up for one caller, who is told no more than it may see. */
export class Lookup {
  constructor(
    private readonly service: Service,
    readonly caller: Caller,
    readonly view: View,
  ) {}

  /** The place may be empty, but its ancestors are live. */
  async place(address: Address): Promise<Place> {
    const place = await this.locate(address);
    // Only an operator puts a tenant's root where there is none.
    if (!isLive(place) && this.caller.tenant?.resource === address.resource) {
      throw outsideTenant(this.caller.tenant);
    }
    if (place.resource !== address.resource) throw await this.whyAbsent(place);
    return place;
  }

  async live(address: Address): Promise<LivePlace> {
    const place = await this.locate(address);
    if (!isLive(place)) throw await this.whyAbsent(place);
    return place;
  }

  async reach(): Promise<Reach> {
    const { tenant } = this.caller;
    if (!tenant) return "everything";
    const root = await this.view.locate(tenant);
    return isLive(root) ? root : "nothing";
  }

  /** The deletions in reach that match. `asBefore` names a restore that has renamed something. */
  async trash(filter: trash.Filter, asBefore?: string): Promise<trash.Selection> {
    return trash.selectTrash(this.view, await this.reach(), filter, asBefore);
  }

  /**
   * Whose the caller's operations and idempotency keys are. A later customer with the same ID has
   * another `uid`, and so inherits none.
   */
  async owner(): Promise<string> {
    const reach = await this.reach();
    if (reach === "everything") return this.caller.id;
    return `${reach === "nothing" ? this.caller.tenant?.path : reach.row.uid} ${this.caller.id}`;
  }

  /** The deletions of a tenant's root may be those of a former customer. */
  seesDeletionsAt(place: Place): boolean {
    const { tenant } = this.caller;
    return seesTrash(this.caller) && (!tenant || isBelow(tenant, pathOf(place)));
  }

  /** Without a `deletionId`, the newest. */
  async findDeletion(place: Place, deletionId?: string): Promise<DeletedRow | undefined> {
    if (deletionId) return this.view.trash.named(place.resource, place.key, deletionId);
    const [newest] = await this.view.trash.newest(place.resource, place.key, 1);
    return newest;
  }

  async deletion(place: Place, deletionId: string | undefined): Promise<DeletedRow> {
    const deletion = await this.findDeletion(place, deletionId);
    if (!deletion) throw notFound(deletedPathOf(place, deletionId));
    return deletion;
  }

  /** What an Undelete of the address brings back, and where that was live. */
  async restorable(address: Address, deletionId: string | undefined) {
    const from = await this.place(address);
    if (isLive(from) && !deletionId && !(await this.findDeletion(from))) {
      throw alreadyExists(pathOf(from), "it is not deleted");
    }
    return { from, deletion: await this.deletion(from, deletionId) };
  }

  /** Where a List looks. The ancestors before the first wildcard must be live. */
  async scope(collection: Collection, parentIds: readonly string[]): Promise<ListScope> {
    const reach = await this.reach();
    if (holdsRoots(this.caller.tenant, collection)) {
      const anchor = typeof reach === "string" ? undefined : reach.parent;
      return { collection, parentIds, anchor, reach };
    }
    const address = anchorOf(collection, parentIds);
    return { collection, parentIds, anchor: address && (await this.live(address)), reach };
  }

  async isNewest(place: Place, deletion: DeletedRow): Promise<boolean> {
    return (await this.findDeletion(place))?._id === deletion._id;
  }

  async whyAbsent(place: Place): Promise<ApiError> {
    const { tenant } = this.caller;
    const path = pathOf(place);
    if (tenant && !isBelow(tenant, path)) return notFound(tenant.path);
    const deletion = seesTrash(this.caller) ? await this.findDeletion(place) : undefined;
    if (!deletion) return notFound(path);
    const { delete_time: deleteTime, expire_time: expireTime } = deletion;
    const facts = { path, deletedPath: deletedPathOf(place), deleteTime, expireTime };
    return resourceDeleted(facts, this.service.deletedStatus);
  }

  /** `confine` has checked the request's own path. A Move, or the API's own code, names others. */
  requireWithin(address: Address): void {
    const { tenant } = this.caller;
    if (tenant && !isWithin(tenant, pathOf(address))) throw outsideTenant(tenant);
  }

  /** For what only an operator may do to a root. */
  requireBelow(address: Address): void {
    const { tenant } = this.caller;
    if (tenant && !isBelow(tenant, pathOf(address))) throw outsideTenant(tenant);
  }

  private locate(address: Address): Promise<Place> {
    this.requireWithin(address);
    return this.view.locate(address);
  }
}
