/** `aep-bookstore/engine`: serves any AEP service from its ts-proto stubs and descriptors. */

export { ApiError } from "../aep/api-error.js";
export type { Message } from "../aep/fields.js";
export type { ApiDefinition, CustomMethod, ResourceRules, Target } from "../call/service.js";
export { runCommand } from "../server/command.js";
export { type RunningServer, type ServerOptions, startServer } from "../server/start.js";
