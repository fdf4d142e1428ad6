/** What an export and an import ask of the store. */

export { adoptRevision, bury } from "./adoption.js";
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
