/** The resources of an API, the collections in which they show, and how one is addressed. */

import type { DescMessage } from "@bufbuild/protobuf";
import type { Field, Message, MessageType } from "../aep/fields.js";
import { formatPath } from "../aep/paths.js";

export type Role = "live" | "deleted" | "revisions";

/** One of the collections in which a resource shows: live, in the trash, or as its history. */
export interface Collection {
  role: Role;
  resource: Resource;
  /** Such as `bookstore.example.com/deleted-book`. */
  typeName: string;
  singular: string;
  plural: string;
  pattern: string;
  /** The collection names in its paths, such as `publishers` and `deleted-books`. */
  segments: readonly string[];
  type: MessageType;
  descriptor: DescMessage;
}

export interface Resource {
  singular: string;
  parent: Resource | undefined;
  children: Resource[];
  /**
   * True of a parent that a pattern names and the API does not declare, such as a tenant. Every
   * ID of it exists. It has no fields, no methods and no trash.
   */
  isOutside: boolean;
  /** True if each parent has exactly one, with no ID (AEP-156). It has only a Get and an Update. */
  isSingleton: boolean;
  /** Its own stay in the trash, if the proto gives it one. */
  retentionMs: number | undefined;
  /** The values that a new one starts with. */
  initial(): Message;
  /** From the top-level ancestor down to this resource. */
  lineage: readonly Resource[];
  /** The fields that the resource declares beyond those that every resource has. */
  ownFields: readonly Field[];
  uniqueFields: readonly Field[];
  live: Collection;
  deleted: Collection | undefined;
  revisions: Collection | undefined;
}

/** Names a live resource, which need not exist: one ID for each level of its lineage. */
export interface Address {
  resource: Resource;
  ids: readonly string[];
}

export const pathOf = ({ resource, ids }: Address): string =>
  formatPath(resource.live.segments, ids);

/** The children that a parent counts, and that make its Delete need `force`. */
export const countedChildren = ({ children }: Resource): Resource[] =>
  children.filter(({ isSingleton }) => !isSingleton);

/** The resource whose live members are the parents of a collection's rows. */
export const ownerOf = ({ role, resource }: Collection): Resource | undefined =>
  role === "revisions" ? resource : resource.parent;

export const collectionsOf = ({ live, deleted, revisions }: Resource): Collection[] =>
  [live, deleted, revisions].filter((collection) => collection !== undefined);
