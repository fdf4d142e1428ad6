/** Adds to a list of revisions the first ones that are not stored, made from their live rows. */

import { revisionKey, UNREVISED } from "../rows/layout.js";
import {
  filterStages,
  laterThan,
  type Plan,
  type Query,
  type Source,
  selectStages,
  sortKeys,
  sortStage,
} from "./pipeline.js";

/** The same as `revisionOf` does in memory. */
const AS_REVISION = {
  $project: {
    _id: { $concat: ["$uid", revisionKey("", 1)] },
    _parent: "$uid",
    _name: "1",
    _version: "$_version",
    create_time: "$create_time",
    resource: "$$ROOT",
  },
};

export function withFirstRevisions(plan: Plan, source: Source, query: Query, count: number): Plan {
  const { firstRevisions, parents } = source;
  if (!firstRevisions) return plan;
  const keys = sortKeys(source, query.orderBy);
  const uid = parents && ("only" in parents ? { $in: parents.only } : { $nin: parents.except });
  const rows = [UNREVISED, firstRevisions.scope, { uid }];
  const [first, second] = keys;
  let stages = [AS_REVISION, ...selectStages(source, query)];
  if (first?.name === "create_time" && second?.name === "_id") {
    // An index has this order, but the planner would not see that through the projection.
    const liveKeys = [first, { ...second, name: "uid" }];
    const [time, id] = query.at ?? [];
    if (query.at) rows.push(laterThan(liveKeys, [time, String(id).split("/")[0]]));
    stages = [sortStage(liveKeys), AS_REVISION, ...filterStages(source, query)];
  }
  const limit = { $limit: count };
  const $unionWith = {
    coll: firstRevisions.table,
    pipeline: [{ $match: { $and: rows } }, ...stages, limit],
  };
  return { ...plan, pipeline: [...plan.pipeline, limit, { $unionWith }, sortStage(keys)] };
}
