export { type FindOptions, findMongod } from "./binary/find.js";
export { defaultDataDir } from "./data-folder.js";
export { type MongodSource, mongodSources } from "./download/sources.js";
export { findRunning } from "./running.js";
export { type EmbeddedDatabase, type EmbeddedOptions, startEmbedded } from "./start.js";
