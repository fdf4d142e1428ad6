import type { Document } from "mongodb";
import { unionOf } from "./pipeline.js";

/** Atlas Free and Flex allow 50 stages. This leaves room for those before and after the unions. */
const MAX_BRANCHES = 32;

/** `unionOf` for any number of pipelines. MongoDB limits each apart, so the unions are nested. */
export function wideUnionOf(table: string, pipelines: Document[][]): Document[] {
  if (pipelines.length <= MAX_BRANCHES) return unionOf(table, pipelines);
  // Starting each level with no rows keeps the stages of its first branch from adding up.
  const groups: Document[][] = [[{ $match: { _id: { $in: [] } } }]];
  for (let start = 0; start < pipelines.length; start += MAX_BRANCHES) {
    groups.push(unionOf(table, pipelines.slice(start, start + MAX_BRANCHES)));
  }
  return wideUnionOf(table, groups);
}
