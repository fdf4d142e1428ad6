/** From the path in a request to its place in the tree, or to the reason why it has none. */

import type { ApiError } from "../aep/api-error.js";
import { DELETED_ID, parsePath, splitDeletionId } from "../aep/paths.js";
import { notFound, resourceDeleted } from "../aep/resource-errors.js";
import { type Address, type Collection, pathOf } from "../model/resources.js";
import {
  type DeletedRow,
  deletedPathOf,
  isLive,
  type LivePlace,
  type Place,
  type View,
} from "../store/index.js";
import { type Caller, seesTrash } from "./access.js";
import type { Service } from "./service.js";

export const parseAddress = ({ resource, segments }: Collection, path: string): Address => ({
  resource,
  ids: parsePath(segments, path),
});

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
    private readonly caller: Caller,
    private readonly view: View,
  ) {}

  /** The place may be empty, but its ancestors are live. */
  async place(address: Address): Promise<Place> {
    const place = await this.view.locate(address);
    if (place.resource !== address.resource) throw await this.whyAbsent(place);
    return place;
  }

  async live(address: Address): Promise<LivePlace> {
    const place = await this.view.locate(address);
    if (!isLive(place)) throw await this.whyAbsent(place);
    return place;
  }

  /** Without a `deletionId`, the newest. */
  async findDeletion(place: Place, deletionId?: string): Promise<DeletedRow | undefined> {
    const { trash } = this.view;
    if (deletionId) return trash.named(place.resource, place.key, deletionId);
    const [newest] = await trash.newest(place.resource, place.key, 1);
    return newest;
  }

  async deletion(place: Place, deletionId: string | undefined): Promise<DeletedRow> {
    const deletion = await this.findDeletion(place, deletionId);
    if (!deletion) throw notFound(deletedPathOf(place, deletionId));
    return deletion;
  }

  async isNewest(place: Place, deletion: DeletedRow): Promise<boolean> {
    return (await this.findDeletion(place))?._id === deletion._id;
  }

  async whyAbsent(place: Place): Promise<ApiError> {
    const path = pathOf(place);
    const deletion = seesTrash(this.caller) ? await this.findDeletion(place) : undefined;
    if (!deletion) return notFound(path);
    const { delete_time: deleteTime, expire_time: expireTime } = deletion;
    const facts = { path, deletedPath: deletedPathOf(place), deleteTime, expireTime };
    return resourceDeleted(facts, this.service.deletedStatus);
  }
}
