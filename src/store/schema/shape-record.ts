/** Holds the protos to the shape that a database has recorded, and brings the record up to date. */

import { createHash } from "node:crypto";
import { isMessage } from "../../aep/fields.js";
import type { Resource } from "../../model/resources.js";
import { Review } from "../../model/review.js";
import type { Database } from "../connection/database.js";
import { SETTINGS, type SettingsRow } from "../rows/layout.js";
import { type Shape, useColumns } from "./shape.js";
import { ShapeChange } from "./shape-change.js";
import type { Risk } from "./shape-risks.js";

const NOTHING: Shape = { types: [], resources: [] };
const SHAPES_REMEMBERED = 20;

/** Gives the model its columns, or throws every reason why not. Changes nothing in the database. */
export async function adoptShape(
  database: Database,
  resources: readonly Resource[],
  settings: SettingsRow,
) {
  const old: Shape = settings.shape ? JSON.parse(settings.shape) : NOTHING;
  const fresh = new ShapeChange(NOTHING, resources, false).next;
  const digest = createHash("sha256").update(JSON.stringify(fresh)).digest("base64url");
  const isRollback = settings.shapes_served?.includes(digest) ?? false;
  const { next, risks } = new ShapeChange(old, resources, isRollback);
  const later = risks.filter(({ lacks }) => isRollback && lacks);
  const review = new Review();
  const open = risks.filter((risk) => !later.includes(risk));
  for (const { subject, why } of await proven(database, old, open)) review.refuse(subject, why);
  review.finish();
  useColumns(resources, next);
  return { shape: JSON.stringify(next), digest, unknown: later.map(({ lacks }) => lacks) };
}

/** Safe to run on several instances at once. Gives a warning if the protos are an older version. */
export async function recordShape(
  database: Database,
  resources: readonly Resource[],
  settings: SettingsRow,
): Promise<string | undefined> {
  const { shape, digest, unknown } = await adoptShape(database, resources, settings);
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
  if (unknown.length === 0) return undefined;
  return `The database has been served with newer protos, which also have ${unknown.join(", ")}`;
}

/** Reads rows only when something is at risk, and only until each risk has shown itself. */
async function proven(database: Database, shape: Shape, risks: Risk[]): Promise<Risk[]> {
  const found = new Set<Risk>();
  for (const risk of risks) {
    if (!("tables" in risk.evidence)) continue;
    for (const table of risk.evidence.tables) {
      if (await database.table(table).findOne({})) found.add(risk);
    }
  }
  function look(type: number, stored: unknown): void {
    for (const risk of risks) {
      const { evidence } = risk;
      if ("type" in evidence && evidence.type === type && evidence.shows(stored)) found.add(risk);
    }
    if (!isMessage(stored)) return;
    for (const { of, column, type: spelled } of shape.types[type]?.members ?? []) {
      if (of === undefined) continue;
      for (const item of [stored[column] ?? []].flat()) {
        look(of, spelled.startsWith("map") && isMessage(item) ? item.value : item);
      }
    }
  }
  for (const { type, tables } of shape.resources) {
    const within = typesUnder(shape, type);
    const wanted = risks.filter(({ evidence }) => "type" in evidence && within.has(evidence.type));
    const isSettled = () => wanted.every((risk) => found.has(risk));
    for (const [role, table] of Object.entries(tables)) {
      if (isSettled()) break;
      for await (const row of database.table(table).find()) {
        look(type, role === "revisions" ? row.resource : row);
        if (isSettled()) break;
      }
    }
  }
  return risks.filter((risk) => found.has(risk));
}

function typesUnder(
  shape: Shape,
  type: number | undefined,
  found = new Set<number>(),
): Set<number> {
  if (type === undefined || found.has(type)) return found;
  found.add(type);
  for (const { of } of shape.types[type]?.members ?? []) typesUnder(shape, of, found);
  return found;
}
