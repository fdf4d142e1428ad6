/** Where the rows of a List are: under one parent, or joined to every live one (AEP-159). */

import type { Document } from "mongodb";
import type { Condition } from "../../aep/filter/tree.js";
import { WILDCARD } from "../../aep/paths.js";
import { type Address, type Collection, ownerOf, type Resource } from "../../model/resources.js";
import { keysUnder, type LiveRow, type Row, tableOf } from "../rows/layout.js";
import { LATEST } from "../rows/present.js";
import type { LivePlace, View } from "../rows/view.js";
import type { Source } from "./page.js";
import { resolvePaths } from "./path-filters.js";

export interface ListScope {
  collection: Collection;
  /** May hold wildcards. */
  parentIds: readonly string[];
  /** The deepest ancestor that has no wildcard in its path. */
  anchor: LivePlace | undefined;
}

type Joined = { _name: string; _version: number } | undefined;

const alias = (depth: number): string => `_ancestor${depth}`;

/** The ancestors below the anchor, nearest first, each with its depth. */
function joinedLevels({ collection, anchor }: ListScope): [number, Resource][] {
  const lineage = ownerOf(collection)?.lineage ?? [];
  return [...lineage.entries()].slice(anchor?.ids.length ?? 0).reverse();
}

export const parentIdsOf = ({ parentIds }: ListScope, row: Row): string[] =>
  parentIds.map((id, depth) => (row[alias(depth)] as Joined)?._name ?? id);

export const parentVersionOf = ({ parentIds, anchor }: ListScope, row: Row): number | undefined =>
  ((row[alias(parentIds.length - 1)] as Joined) ?? anchor?.row)?._version;

export const addressOf = (scope: ListScope, row: LiveRow): Address => ({
  resource: scope.collection.resource,
  ids: [...parentIdsOf(scope, row), row._name],
});

export async function sourceOf(
  view: View,
  scope: ListScope,
  filter: Condition | undefined,
): Promise<Source> {
  const source = plainSource(scope, view.now);
  const equals = await resolvePaths(view, scope.collection, filter);
  return { ...source, columns: { ...source.columns, equals } };
}

function plainSource(scope: ListScope, now: Date): Source {
  const { collection, anchor } = scope;
  const joins = joinsOf(scope);
  const isAcross = joins.length > 0;
  const parentUid = isAcross ? undefined : anchor?.row.uid;
  const under = (field: string) => (parentUid ? { [field]: keysUnder(parentUid) } : {});
  const order = (descending: boolean, ...names: string[]) =>
    [...names, "_id"].map((name) => ({ name, descending }));
  const path = pathExpression(scope, collection.segments);
  const livePath = pathExpression(scope, collection.resource.live.segments);
  const common = { table: tableOf(collection), joins };
  switch (collection.role) {
    case "live":
      return {
        ...common,
        scope: under("_id"),
        columns: { computed: { path } },
        defaultOrder: isAcross ? order(false, "_name") : order(false),
        sortsLike: isAcross ? {} : { path: "_id" },
      };
    case "deleted":
      return {
        ...common,
        scope: {
          ...(parentUid && { _parent: parentUid, ...under("_key") }),
          // In this form it does not tempt the planner away from the index that gives the order.
          $expr: { $not: [{ $lte: ["$expire_time", now] }] },
        },
        columns: { computed: { path, original_path: livePath } },
        defaultOrder: order(true, "delete_time"),
        sortsLike: isAcross ? {} : { path: "_key", original_path: "_key" },
      };
    case "revisions": {
      const newest = isAcross
        ? `$${alias(scope.parentIds.length - 1)}._version`
        : anchor?.row._version;
      const aliases = { $cond: [{ $eq: ["$_version", newest] }, [LATEST], []] };
      return {
        ...common,
        scope: under("_id"),
        columns: { computed: { path, "resource.path": livePath, aliases } },
        defaultOrder: isAcross ? order(true, "create_time") : order(true),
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
