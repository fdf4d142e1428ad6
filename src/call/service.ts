/** What the engine gives every handler. */

import type { Api } from "../model/api.js";
import type { StoreFront } from "../store/index.js";
import type { AuditEvent, Origin } from "./audit.js";
import type { ApiCode } from "./definition.js";

export interface Service {
  api: Api;
  definition: ApiCode;
  store: StoreFront;
  /** The HTTP status of a call on a deleted resource. */
  deletedStatus: number;
  audit(event: AuditEvent, origin: Origin): void;
  warn(message: string): void;
  /** For work in the background. A call's own failure is logged as it is answered. */
  logFailure(error: unknown, origin: Origin): void;
  /** Says that a job has just become due. */
  wakeJobs(): void;
  isDraining(): boolean;
}
