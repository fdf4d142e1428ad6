/** Verifies a database's invariants, each on one snapshot, so it can run beside live traffic. */

import type { ClientSession, Document } from "mongodb";
import { collectionsOf, countedChildren, ownerOf, type Resource } from "../../model/resources.js";
import { budgetOf } from "../connection/budget.js";
import type { Database } from "../connection/database.js";
import { JOBS, SETTINGS, tableOf } from "../rows/layout.js";
import { withUsedDatabase } from "./format.js";
import { indexesOf } from "./indexes.js";
import { adoptShape } from "./shape-record.js";
import { findClashes, uniqueFieldsOf } from "./unique.js";

interface Finding {
  problem: string;
  count: number;
  /** A few of the `uid`s or indexes concerned. */
  examples: string[];
}

/** Rows of several tables, counted by a `uid` that they hold; `wrong` picks the bad counts. */
interface Invariant {
  problem: string;
  counts: Record<string, Tally[]>;
  wrong: Document;
}

interface Tally {
  table: string;
  uid: string;
  weight?: unknown;
}

const EXAMPLES = 5;
const RETRY_LIMIT_MS = 30_000;

export function checkDatabase(
  uri: string,
  defaultName: string,
  resources: readonly Resource[],
): Promise<Finding[]> {
  return withUsedDatabase(uri, defaultName, async (database, settings) => {
    await adoptShape(database, resources, settings);
    const findings = [await missingIndexes(database, resources)];
    for (const invariant of resources.flatMap(invariantsOf)) {
      const find = (session: ClientSession) => violations(database, session, invariant);
      findings.push(await database.snapshot(budgetOf(RETRY_LIMIT_MS), find));
    }
    for (const { resource, field } of uniqueFieldsOf(resources)) {
      const clashes = await findClashes(database, resource, field);
      const problem = `${resource.live.plural} of one parent have the same ${field.name}`;
      const examples = clashes.slice(0, EXAMPLES).map((paths) => paths.join(" and "));
      findings.push({ problem, count: clashes.length, examples });
    }
    return findings.filter(({ count }) => count > 0);
  });
}

function invariantsOf(resource: Resource): Invariant[] {
  const { singular, children } = resource;
  const live: Tally[] = [{ table: tableOf(resource.live), uid: "$uid" }];
  const deleted = resource.deleted ? [{ table: tableOf(resource.deleted), uid: "$uid" }] : [];
  const jobs = [{ table: JOBS, uid: "$_id" }];
  const below = [resource, ...children]
    .flatMap(collectionsOf)
    .filter((collection) => ownerOf(collection) === resource)
    .map((collection) => ({ table: tableOf(collection), uid: "$_parent" }));
  const declared = [...live, ...deleted].map((tally) => ({ ...tally, weight: "$_children" }));
  const liveChildren = countedChildren(resource).map((child) => ({
    table: tableOf(child.live),
    uid: "$_parent",
  }));
  const rows = [...live, ...deleted];
  const unscheduled = deleted.map((tally) => ({
    ...tally,
    weight: { $cond: ["$_unscheduled", 1, 0] },
  }));
  return [
    {
      problem: `a ${singular} is both live and deleted, or stored twice`,
      counts: { rows },
      wrong: { rows: { $gt: 1 } },
    },
    {
      problem: `a deleted ${singular} has no job to erase it`,
      counts: { deleted, jobs, unscheduled, below },
      wrong: { deleted: { $gt: 0 }, jobs: 0, $or: [{ unscheduled: 0 }, { below: { $gt: 0 } }] },
    },
    {
      problem: `a live ${singular} has a job that would erase it`,
      counts: { live, jobs },
      wrong: { live: { $gt: 0 }, jobs: { $gt: 0 } },
    },
    {
      problem: `a ${singular} is gone, and no job erases what was under it`,
      counts: { below, rows, jobs },
      wrong: { below: { $gt: 0 }, rows: 0, jobs: 0 },
    },
    // A count may be too high for a while: erasing removes children before their parent.
    {
      problem: `a ${singular} has more live children than it counts`,
      counts: { liveChildren, declared, rows },
      wrong: { rows: { $gt: 0 }, $expr: { $gt: ["$liveChildren", "$declared"] } },
    },
  ];
}

async function violations(
  database: Database,
  session: ClientSession,
  { problem, counts, wrong }: Invariant,
): Promise<Finding> {
  const unions = Object.entries(counts).flatMap(([name, tallies]) =>
    tallies.map(({ table, uid, weight = { $literal: 1 } }) => ({
      $unionWith: { coll: table, pipeline: [{ $project: { _id: 0, uid, [name]: weight } }] },
    })),
  );
  const sums = Object.fromEntries(Object.keys(counts).map((name) => [name, { $sum: `$${name}` }]));
  const pipeline = [
    // An aggregation has to start from some table; this takes no row from it.
    { $match: { _id: null } },
    ...unions,
    { $group: { _id: "$uid", ...sums } },
    { $match: wrong },
    {
      $group: {
        _id: null,
        count: { $sum: 1 },
        examples: { $firstN: { input: "$_id", n: EXAMPLES } },
      },
    },
  ];
  const [found] = await database
    .table(SETTINGS)
    .aggregate<Finding>(pipeline, { session, allowDiskUse: true })
    .toArray();
  return { problem, count: found?.count ?? 0, examples: found?.examples ?? [] };
}

async function missingIndexes(
  database: Database,
  resources: readonly Resource[],
): Promise<Finding> {
  const tables = await database.db.listCollections({}, { nameOnly: true }).toArray();
  const describe = (index: { key: unknown; expireAfterSeconds?: number }): string =>
    JSON.stringify(index.key) + (index.expireAfterSeconds === 0 ? " (TTL)" : "");
  const missing: string[] = [];
  for (const [table, { required: wanted }] of indexesOf(resources)) {
    const exists = tables.some(({ name }) => name === table);
    const present = exists ? (await database.table(table).indexes()).map(describe) : [];
    const lacking = wanted.map(describe).filter((index) => !present.includes(index));
    missing.push(...lacking.map((index) => `${table} ${index}`));
  }
  const problem = "an index is missing; the next start of a server builds it";
  return { problem, count: missing.length, examples: missing.slice(0, EXAMPLES) };
}
