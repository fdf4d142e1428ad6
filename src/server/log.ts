/** JSON logs. No line holds a header, a request body or a connection string. */

import { type DestinationStream, type Logger, pino } from "pino";
import { messageOf } from "../aep/api-error.js";
import type { Settings } from "./settings.js";

/** The driver's errors carry whole documents and topologies, so only these parts are logged. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: messageOf(error) };
  const { name, message, stack, cause } = error;
  return { name, message, stack, cause: cause === undefined ? undefined : describeError(cause) };
}

export function createLog({ logLevel }: Settings, destination?: DestinationStream): Logger {
  const options = {
    level: logLevel,
    base: { pid: process.pid },
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level: string) => ({ level }) },
    serializers: { error: describeError },
  };
  // Not synchronous, so that the lines of one batch share a write.
  return pino(options, destination ?? pino.destination({ sync: false }));
}
