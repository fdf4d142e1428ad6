/** `aep-bookstore/engine`: serves any AEP service from its protos, or from ts-proto stubs. */

export { ApiError } from "../aep/api-error.js";
export type { Message } from "../aep/fields.js";
export type {
  ApiDefinition,
  Caller,
  CustomMethod,
  FreeMethod,
  HeardChange,
  Listener,
  MethodCall,
  ProtoDefinition,
  ReadTx,
  ResourceRules,
  Target,
  Tx,
  Write,
} from "../call/definition.js";
export { defineApi } from "../call/typed.js";
export { runCommand } from "../server/command/program.js";
export { type RunningServer, type ServerOptions, startServer } from "../server/start.js";
