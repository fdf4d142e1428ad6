/** What an export and an import ask of the store. */

export { everyRow, type Roots } from "./every-row.js";
export {
  isBeingErased,
  lacksRevision,
  loadForImport,
  loadSteps,
  nodeAt,
  storedAt,
  storedUids,
} from "./lookups.js";
