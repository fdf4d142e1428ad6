/** Looks for live rows that have the same value of a unique field. */

import { type Field, scalarZero } from "../../aep/fields.js";
import { Review } from "../../model/checks/review.js";
import { pathOf, type Resource } from "../../model/resources.js";
import { budgetOf } from "../connection/budget.js";
import type { Database } from "../connection/database.js";
import { Ancestors, addressOf } from "../rows/ancestors.js";
import { SETTINGS, type SettingsRow, STUB, type Stub, tableOf } from "../rows/layout.js";
import { RowCache } from "../rows/row-cache.js";
import { View } from "../rows/view.js";

const MAX_CLASHES = 10;
const NAMED_EACH = 5;
const PATIENCE_MS = 5 * 60_000;

export const uniqueFieldsOf = (resources: readonly Resource[]) =>
  resources.flatMap((resource) => resource.uniqueFields.map((field) => ({ resource, field })));

/** The paths that share each value. Those under a deleted parent count, since they return with it. */
export function findClashes(
  database: Database,
  resource: Resource,
  field: Field,
): Promise<string[][]> {
  const budget = budgetOf(PATIENCE_MS);
  const stub = Object.fromEntries(["_id", ...Object.keys(STUB)].map((name) => [name, `$${name}`]));
  const pipeline = [
    { $match: { [field.column]: { $nin: [null, scalarZero(field.type)] } } },
    {
      $group: {
        _id: { parent: "$_parent", value: `$${field.column}` },
        rows: { $firstN: { input: stub, n: NAMED_EACH } },
      },
    },
    { $match: { "rows.1": { $exists: true } } },
  ];
  return database.snapshot(budget, async (session) => {
    const view = new View(new RowCache(database, session, budget));
    const ancestors = new Ancestors(view, "trash");
    const clashes: string[][] = [];
    for await (const { rows } of view.rows.cursor<{ rows: Stub[] }>(
      tableOf(resource.live),
      pipeline,
    )) {
      // Rows with no way up are about to be erased.
      const nodes = await ancestors.attach(resource, rows);
      if (nodes.length > 0) clashes.push(nodes.map((node) => pathOf(addressOf(node))).sort());
      if (clashes.length === MAX_CLASHES) break;
    }
    return clashes;
  });
}

/** Reads a table once, when its field becomes unique, and again if it has been served without. */
export async function refuseClashes(
  database: Database,
  resources: readonly Resource[],
  { unique_fields: checked = [] }: SettingsRow,
): Promise<void> {
  const review = new Review();
  const names: string[] = [];
  for (const { resource, field } of uniqueFieldsOf(resources)) {
    const name = `${tableOf(resource.live)} ${field.column}`;
    names.push(name);
    if (checked.includes(name)) continue;
    for (const paths of await findClashes(database, resource, field)) {
      const remedy = "serve it without (undelete.v1.unique), and change or delete all but one";
      review.refuse(field, `${paths.join(" and ")} have the same value; ${remedy}`);
    }
  }
  review.finish();
  // Another API may share the database.
  const tables = resources.map(({ live }) => `${tableOf(live)} `);
  const others = checked.filter((name) => !tables.some((table) => name.startsWith(table)));
  const unique_fields = [...others, ...names].sort();
  if (unique_fields.join() === checked.join()) return;
  await database
    .table<SettingsRow>(SETTINGS)
    .updateOne({ _id: "settings" }, { $set: { unique_fields } });
}
