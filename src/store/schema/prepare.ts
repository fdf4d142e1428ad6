/** Prepares a database: its format version, its shape, its tables and their indexes. */

import { randomBytes } from "node:crypto";
import type { Resource } from "../../model/resources.js";
import type { Database } from "../connection/database.js";
import { FORMAT_VERSION, SETTINGS, type SettingsRow } from "../rows/layout.js";
import { checkFormat } from "./format.js";
import { type Warn, withNotices } from "./patience.js";
import { recordShape } from "./shape-record.js";
import { createTables } from "./tables.js";
import { refuseClashes } from "./unique.js";

/** Safe to run on several instances at once. */
export async function prepare(
  database: Database,
  resources: readonly Resource[],
  warn: Warn,
): Promise<SettingsRow> {
  const waitFor = <T>(what: string, work: Promise<T>) =>
    withNotices(database, warn, () => what, work);
  const settings = await waitFor("store its settings", ensureSettings(database));
  checkFormat(settings);
  database.follow(settings);
  const recording = recordShape(database, resources, settings);
  const warning = await waitFor("compare its rows with the protos", recording);
  if (warning) warn(warning);
  await createTables(database, resources, warn);
  await waitFor("check its unique fields", refuseClashes(database, resources, settings));
  return settings;
}

async function ensureSettings(database: Database): Promise<SettingsRow> {
  const settings = await database.table<SettingsRow>(SETTINGS).findOneAndUpdate(
    { _id: "settings" },
    {
      $setOnInsert: {
        format_version: FORMAT_VERSION,
        page_token_secret: randomBytes(32),
        history_since: database.clock.now(),
      },
    },
    { upsert: true, returnDocument: "after" },
  );
  if (!settings) throw new Error("MongoDB did not return the settings that it stored.");
  return settings;
}
