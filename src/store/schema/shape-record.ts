/** Holds the protos to the shape that a database has recorded, and brings the record up to date. */

import { label, Review } from "../../model/checks/review.js";
import type { Resource } from "../../model/resources.js";
import type { Database } from "../connection/database.js";
import { SETTINGS, type SettingsRow } from "../rows/layout.js";
import { digestOf, type Shape } from "./shape.js";
import { ShapeChange } from "./shape-change.js";
import { useColumns } from "./shape-columns.js";
import { clashesOf, strandedRows } from "./shape-resources.js";

const NOTHING: Shape = { types: [], resources: [] };
const SHAPES_REMEMBERED = 20;

/** Gives the model its columns, or throws every reason why not. Changes nothing in the database. */
export async function adoptShape(
  database: Database,
  resources: readonly Resource[],
  settings: SettingsRow,
) {
  const old: Shape = settings.shape ? JSON.parse(settings.shape) : NOTHING;
  const digest = digestOf(resources);
  const isRollback = settings.shapes_served?.includes(digest) ?? false;
  const { next, objections } = new ShapeChange(old, resources, isRollback);
  const review = new Review();
  const warnings: string[] = [];
  for (const { subject, why } of clashesOf(old, resources)) {
    // Release 0.2 let two APIs share a table, and what it served must still start.
    if (isRollback) warnings.push(`Beware of ${label(subject)}: ${why}`);
    else review.refuse(subject, why);
  }
  // Comparing the fields of two APIs would only give wrong advice.
  review.finish();
  const unknown = new Set<string>();
  objections.push(...(await strandedRows(database, old, resources)));
  for (const { subject, why, lacks } of objections) {
    if (isRollback && lacks) unknown.add(lacks);
    else review.refuse(subject, why);
  }
  review.finish();
  if (unknown.size > 0) {
    const names = [...unknown].join(", ");
    warnings.push(`The database has been served with newer protos, which also have ${names}`);
  }
  useColumns(resources, next);
  return { shape: JSON.stringify(next), digest, warning: warnings.join(". ") || undefined };
}

/** Safe to run on several instances at once. Gives a warning if the protos are an older version. */
export async function recordShape(
  database: Database,
  resources: readonly Resource[],
  settings: SettingsRow,
): Promise<string | undefined> {
  const { shape, digest, warning } = await adoptShape(database, resources, settings);
  const served = settings.shapes_served ?? [];
  if (shape !== settings.shape || !served.includes(digest)) {
    const table = database.table<SettingsRow>(SETTINGS);
    const others = served.filter((one) => one !== digest);
    const shapes_served = [...others, digest].slice(-SHAPES_REMEMBERED);
    const { matchedCount } = await table.updateOne(
      { _id: "settings", shape: settings.shape ?? { $exists: false } },
      { $set: { shape, shapes_served } },
    );
    if (matchedCount === 0) {
      const newer = await table.findOne({ _id: "settings" });
      if (!newer) throw new Error("The database was dropped while the server started.");
      return recordShape(database, resources, newer);
    }
  }
  return warning;
}
