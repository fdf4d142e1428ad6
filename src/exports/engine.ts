/** `aep-bookstore/engine`: serves any AEP service from its protos, or from ts-proto stubs. */

export { ApiError } from "../aep/api-error.js";
export type { Message } from "../aep/fields.js";
export type {
  ApiDefinition,
  CustomMethod,
  ProtoDefinition,
  ResourceRules,
  Target,
} from "../call/service.js";
export { runCommand } from "../server/command.js";
export { type RunningServer, type ServerOptions, startServer } from "../server/start.js";
