/** The rule for changing a resource: its tables stay its own, and no rows are left behind. */

import type { Resource } from "../../model/resources.js";
import type { Database } from "../connection/database.js";
import { tableOf } from "../rows/layout.js";
import { type ResourceRecord, recordOf, type Shape } from "./shape.js";
import type { Objection } from "./shape-rule.js";

/** It holds only while one of these tables has a row. */
type Risk = Objection & { tables: string[] };

const subjectOf = ({ isOutside, live }: Resource) => (isOutside ? live.pattern : live.type);

/** Tables, and the jobs that name a singular, do not say which API they belong to. */
export function clashesOf(shape: Shape, resources: readonly Resource[]): Objection[] {
  return resources.flatMap((resource) => {
    const { api, singular, tables, isOutside } = recordOf(resource, 0);
    const isShared = (table: string) => Object.values(tables).includes(table);
    const clashes = (old: ResourceRecord) =>
      Object.values(old.tables).some(isShared)
        ? !(old.isOutside && isOutside)
        : old.singular === singular && !old.isOutside && !isOutside;
    const other = shape.resources.find((old) => old.api !== api && clashes(old));
    if (!other) return [];
    const why =
      `the database has ${other.api}/${other.singular}, whose rows it would take for its own; ` +
      `give this API another database, or if it is that API, keep ${other.api} in its types`;
    return [{ subject: subjectOf(resource), why }];
  });
}

export async function strandedRows(
  database: Database,
  shape: Shape,
  resources: readonly Resource[],
): Promise<Objection[]> {
  const apis = new Set(resources.map((resource) => recordOf(resource, 0).api));
  const risks = shape.resources.flatMap((old) => {
    const resource = resources.find(({ live }) => tableOf(live) === old.tables.live);
    return resource || apis.has(old.api) ? changesTo(old, resource) : [];
  });
  const anyRow = (table: string) => database.table(table).findOne({}, { projection: { _id: 1 } });
  const rows = await Promise.all(risks.map(({ tables }) => Promise.all(tables.map(anyRow))));
  return risks.filter((_, index) => rows[index]?.some(Boolean));
}

function changesTo(old: ResourceRecord, resource: Resource | undefined): Risk[] {
  const tables = Object.values(old.tables);
  const orDrop = (names: string[]) =>
    `or give them up by dropping the MongoDB collections ${names.join(", ")}`;
  if (!resource) {
    const why =
      `the protos lack ${old.singular}, whose rows would be stranded; ` +
      `put it back with the same plural, ${orDrop(tables)}`;
    const risk = { subject: "this database", why, lacks: old.singular, tables };
    return old.isOutside ? [] : [risk];
  }
  const subject = subjectOf(resource);
  const risks: Risk[] = [];
  if (old.parent !== (resource.parent && tableOf(resource.parent.live))) {
    const why =
      `its rows are stored under ${old.parent ?? "no parent"}; ` +
      `put its pattern back, ${orDrop(tables)}`;
    risks.push({ subject, why, tables });
  }
  if (Boolean(old.isSingleton) !== resource.isSingleton) {
    const why =
      `its rows are stored ${old.isSingleton ? "without" : "with"} IDs; ` +
      `put its pattern back, ${orDrop(tables)}`;
    risks.push({ subject, why, tables });
  }
  if (old.singular !== resource.singular && !old.isOutside) {
    const why = `its rows are stored as ${old.singular}; put its singular back, ${orDrop(tables)}`;
    risks.push({ subject, why, tables });
  }
  const remedies = { deleted: "its Delete method", revisions: "(undelete.v1.revisions)" };
  for (const role of ["deleted", "revisions"] as const) {
    const table = old.tables[role];
    const collection = resource[role];
    if (!table || (collection && tableOf(collection) === table)) continue;
    const remedy = collection ? `the plural of ${collection.singular}` : remedies[role];
    const why = `the rows of ${table} would be stranded; put ${remedy} back, ${orDrop([table])}`;
    risks.push({ subject, why, lacks: collection ? undefined : table, tables: [table] });
  }
  return risks;
}
