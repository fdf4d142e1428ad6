/** Where the rows of a List are: under one parent, or under every live one (AEP-159). */

import type { Document } from "mongodb";
import type { Field } from "../../aep/fields.js";
import type { Condition } from "../../aep/filter/tree.js";
import { WILDCARD } from "../../aep/paths.js";
import { type Collection, ownerOf, type Resource } from "../../model/resources.js";
import { addressOf, type TreeNode } from "../rows/ancestors.js";
import { fieldIndex, keysUnder, tableOf, unexpired } from "../rows/layout.js";
import { LATEST } from "../rows/present.js";
import type { Reach } from "../rows/reach.js";
import type { LivePlace, View } from "../rows/view.js";
import { resolvePaths } from "./path-filters.js";
import { orderOf, type Source } from "./pipeline.js";

export interface ListScope {
  collection: Collection;
  /** May hold wildcards. */
  parentIds: readonly string[];
  /** The deepest ancestor that has no wildcard in its path. */
  anchor: LivePlace | undefined;
  reach: Reach;
}

const alias = (depth: number): string => `_ancestor${depth}`;

/** The ancestors below the anchor, nearest first, each with its depth. */
function joinedLevels({ collection, anchor }: ListScope): [number, Resource][] {
  const lineage = ownerOf(collection)?.lineage ?? [];
  return [...lineage.entries()].slice(anchor?.ids.length ?? 0).reverse();
}

export const isAcross = ({ parentIds }: ListScope): boolean => parentIds.includes(WILDCARD);

/** Whether the rows under this parent belong to the list. */
export const isInScope = ({ parentIds }: ListScope, parent: TreeNode | undefined): boolean => {
  const ids = parent ? addressOf(parent).ids : [];
  return (
    ids.length === parentIds.length &&
    parentIds.every((id, depth) => id === WILDCARD || id === ids[depth])
  );
};

export async function sourceOf(
  view: View,
  scope: ListScope,
  filter: Condition | undefined,
): Promise<Source> {
  const source = plainSource(view, scope);
  const own = ownRoot(scope);
  const equals = await resolvePaths(view, scope.collection, filter);
  return {
    ...source,
    columns: { ...source.columns, equals },
    ...(own && { scope: { _id: { $in: own } }, isByKey: true, indexOn: undefined }),
  };
}

/** Of the resources beside its root a tenant lists only that one, and none of their deletions. */
function ownRoot({ collection, reach }: ListScope): string[] | undefined {
  if (typeof reach === "string") return reach === "nothing" ? [] : undefined;
  if (collection === reach.resource.live) return [reach.key];
  return collection === reach.resource.deleted ? [] : undefined;
}

function plainSource({ now, rows }: View, scope: ListScope): Source {
  const { collection, anchor } = scope;
  const spansParents = isAcross(scope);
  const parentUid = spansParents ? undefined : anchor?.row.uid;
  const under = (field: string) => (parentUid ? { [field]: keysUnder(parentUid) } : {});
  const path = pathExpression(scope, collection.segments);
  const livePath = pathExpression(scope, collection.resource.live.segments);
  const table = tableOf(collection);
  // The live resource declares them, for its deletions too.
  const { fields } = collection.resource.live.type;
  const indexed = new Set(fields.filter((field) => field.indexed).map(({ name }) => name));
  function indexOn(field: Field) {
    const key = fieldIndex(field, parentUid !== undefined);
    const isBuilt = indexed.has(field.name) && rows.database.builtIndexes.has(table, key);
    // The plan is a union, which MongoDB does not run in a transaction.
    return isBuilt && !rows.session.inTransaction()
      ? { prefix: { _parent: parentUid } }
      : undefined;
  }
  const common = { table, joins: joinsOf(scope), indexOn };
  switch (collection.role) {
    case "live":
      return {
        ...common,
        scope: under("_id"),
        columns: { computed: { path }, indexed },
        defaultOrder: orderOf(spansParents ? { _name: 1, _id: 1 } : { _id: 1 }),
        sortsLike: spansParents ? {} : { path: "_id" },
      };
    case "deleted":
      return {
        ...common,
        scope: {
          ...(parentUid && { _parent: parentUid, ...under("_key") }),
          ...unexpired(now),
        },
        columns: { computed: { path, original_path: livePath }, indexed },
        defaultOrder: orderOf({ delete_time: -1, _id: -1 }),
        sortsLike: spansParents ? {} : { path: "_key", original_path: "_key" },
      };
    case "revisions": {
      const newest = spansParents
        ? `$${alias(scope.parentIds.length - 1)}._version`
        : anchor?.row._version;
      const aliases = { $cond: [{ $eq: ["$_version", newest] }, [LATEST], []] };
      return {
        ...common,
        scope: under("_id"),
        columns: { computed: { path, "resource.path": livePath, aliases } },
        defaultOrder: orderOf(spansParents ? { create_time: -1, _id: -1 } : { _id: -1 }),
        firstRevisions:
          spansParents || anchor?.row._unrevised
            ? {
                table: tableOf(collection.resource.live),
                scope: spansParents ? {} : { _id: anchor?.key },
              }
            : undefined,
      };
    }
  }
}

function joinsOf(scope: ListScope): Document[] {
  const { parentIds, anchor } = scope;
  const levels = joinedLevels(scope);
  return levels.flatMap(([depth, resource], index) => {
    const id = parentIds[depth];
    const wanted = {
      _name: id === WILDCARD ? undefined : id,
      _parent: index === levels.length - 1 ? anchor?.row.uid : undefined,
    };
    const $lookup = {
      from: tableOf(resource.live),
      localField: index === 0 ? "_parent" : `${alias(depth + 1)}._parent`,
      foreignField: "uid",
      pipeline: [{ $match: wanted }, { $project: { _parent: 1, _name: 1, _version: 1 } }],
      as: alias(depth),
    };
    return [{ $lookup }, { $unwind: `$${alias(depth)}` }];
  });
}

function pathExpression({ parentIds }: ListScope, segments: readonly string[]): Document {
  const parts = segments.flatMap((segment, depth) => {
    const id = parentIds[depth];
    const idExpression = id === WILDCARD ? `$${alias(depth)}._name` : { $literal: id };
    return [`${depth === 0 ? "" : "/"}${segment}/`, id === undefined ? "$_name" : idExpression];
  });
  return { $concat: parts };
}
