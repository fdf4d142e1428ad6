/** Which deletions some work is about: a query for candidates, and the final word on each. */

import type { Document } from "mongodb";
import type { Condition } from "../../aep/filter/tree.js";
import type { Resource } from "../../model/resources.js";
import { underWay } from "../jobs/runner.js";
import { isInScope, type ListScope, sourceOf } from "../lists/list-source.js";
import { filterStages } from "../lists/pipeline.js";
import { Ancestors } from "../rows/ancestors.js";
import { BY_PARENT, type EraseJobRow, JOBS, unexpired } from "../rows/layout.js";
import { isInReach, type Reach } from "../rows/reach.js";
import type { View } from "../rows/view.js";
import { childrenOf, MAX_PARENTS, parentsAmong } from "./descend.js";
import type { TrashEntry } from "./entry.js";
import { holdsFor, type TrashFilter } from "./filter.js";
import { Narrower } from "./narrowing.js";

export interface Candidates {
  query: Document;
  /** Further stages that drop rows. */
  stages: Document[];
  /** The `uid`s of parents that are expired or purged, or under such an ancestor. */
  goneParents: string[];
  /** Whether each candidate matches, unless it has expired or its parent is gone. */
  exact: boolean;
  /** For a tenant, the `uid`s of all the parents that its query names. */
  parents?: string[] | undefined;
}

export interface Selection {
  view: View;
  ancestors: Ancestors;
  /** Undefined if no deletion of this resource can match. */
  candidatesOf(resource: Resource): Promise<Candidates | undefined>;
  matches(entry: TrashEntry): boolean;
}

function remembering<T>(
  find: (resource: Resource) => Promise<T>,
): (resource: Resource) => Promise<T> {
  const known = new Map<Resource, Promise<T>>();
  return (resource) => {
    const found = known.get(resource) ?? find(resource);
    known.set(resource, found);
    return found;
  };
}

/**
 * The `uid`s of the parents under which a tenant can have deletions of a resource, found from its
 * root down, so that it reads no row of another's. Undefined if they are too many to name.
 */
export function parentsInReach(view: View, reach: Reach) {
  const parentsOf = remembering(async ({ parent }): Promise<string[] | undefined> => {
    if (reach === "everything") return undefined;
    if (reach === "nothing" || !parent) return [];
    if (parent === reach.resource) return [reach.row.uid];
    const above = await parentsOf(parent);
    if (!above?.length) return above;
    const under = childrenOf(above);
    return parentsAmong(view, parent, (key) =>
      key === "_id" ? under : { ...under, ...unexpired(view.now) },
    );
  });
  return parentsOf;
}

const within = (query: Document, parents: string[] | undefined): Document =>
  parents ? { $and: [query, childrenOf(parents)] } : query;

/** The trash in reach, by a filter. `asBefore` names a restore that has renamed something. */
export function selectTrash(
  view: View,
  reach: Reach,
  filter: TrashFilter,
  asBefore?: string,
): Selection {
  const parentsOf = parentsInReach(view, reach);
  // Undefined if they are too many to name. Usually there is none: an erase job is soon done.
  const goneParentsOf = remembering(async (resource): Promise<string[] | undefined> => {
    const above = resource.parent ? await goneParentsOf(resource.parent) : [];
    if (!above) return undefined;
    const below =
      above.length > 0 ? await parentsAmong(view, resource, () => childrenOf(above)) : [];
    const jobs = await view.rows.find<EraseJobRow>(
      JOBS,
      { kind: "erase", resource: resource.singular, ...underWay(view.now) },
      { projection: { _id: 1 }, limit: MAX_PARENTS + 1 },
    );
    return below && jobs.length <= MAX_PARENTS
      ? [...below, ...jobs.map(({ _id }) => _id)]
      : undefined;
  });

  async function candidatesOf(resource: Resource): Promise<Candidates | undefined> {
    const parents = resource.deleted ? await parentsOf(resource) : [];
    if (parents?.length === 0) return undefined;
    const { query, exact } = await new Narrower(view, reach, resource, !asBefore).narrow(filter);
    if (query === false) return undefined;
    const goneParents = resource.parent && !parents ? await goneParentsOf(resource.parent) : [];
    const isConfined = reach === "everything" || parents !== undefined;
    return {
      query: within(query === true ? {} : query, parents),
      stages: [],
      goneParents: goneParents ?? [],
      exact: exact && isConfined && goneParents !== undefined,
      parents,
    };
  }

  return {
    view,
    ancestors: new Ancestors(view, "trash"),
    candidatesOf: remembering(candidatesOf),
    matches: (entry) => isInReach(reach, entry) && holdsFor(filter, entry, asBefore),
  };
}

/** What a List of one `deleted-` collection would show. */
export async function selectListed(
  view: View,
  scope: ListScope,
  filter: Condition | undefined,
): Promise<Selection> {
  const source = await sourceOf(view, scope, filter);
  const parents = await parentsInReach(view, scope.reach)(scope.collection.resource);
  const candidates = {
    parents,
    query: within(source.scope, parents),
    stages: filterStages(source, { filter, orderBy: [] }),
    goneParents: [],
    exact: false,
  };
  return {
    view,
    ancestors: new Ancestors(view, "live"),
    candidatesOf: async (resource) =>
      resource === scope.collection.resource ? candidates : undefined,
    matches: ({ parent }) => isInScope(scope, parent),
  };
}

/** Left to itself, MongoDB may go through every tenant's deletions in the order of their time. */
export const indexFor = ({ parents }: Candidates): Document | undefined => parents && BY_PARENT;

/** In this form neither part tempts the planner away from the index that gives the order. */
export const restorable = ({ query, goneParents }: Candidates, now: Date): Document => ({
  $and: [query, unexpired(now), goneParents.length > 0 ? { _parent: { $nin: goneParents } } : {}],
});

/** The candidates that are not `restorable`. */
export const goneAmong = ({ query, goneParents }: Candidates, now: Date): Document => ({
  $and: [
    query,
    {
      $or: [
        { expire_time: { $lte: now } },
        ...(goneParents.length > 0 ? [childrenOf(goneParents)] : []),
      ],
    },
  ],
});
