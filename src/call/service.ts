/** What an API gives the engine, and what the engine gives every handler. */

import type { Message } from "../aep/fields.js";
import type { Api } from "../model/api.js";
import type { Descriptors } from "../model/descriptors.js";
import type { ServiceStubs } from "../model/stubs.js";
import type { StoreFront } from "../store/index.js";
import type { Scope } from "./access.js";
import type { AuditEvent, Origin } from "./audit.js";

/** What is peculiar to one resource. */
export interface ResourceRules {
  /** The values that its own output-only fields start with. */
  initial?: Message;
  /** Throws an `ApiError` to refuse an Update, Apply or Rollback of the resource as it now is. */
  beforeChange?(resource: Message): void;
}

/** One live resource, inside the transaction of a custom method. */
export interface Target {
  request: Message;
  /** With its input-only fields. */
  resource: Message;
  /** Sets fields, output-only ones too, and records a revision. */
  update(values: Message): void;
  /** Moves the resource, with all that is under it, to the parent that a request field names. */
  moveTo(requestField: string): Promise<void>;
}

/**
 * A write to the resource that the request's `path` names. Preconditions, `validate_only` and
 * idempotency keys come with it. It answers with the resource, `Empty` or a finished operation,
 * whichever its proto says.
 */
export interface CustomMethod {
  /** The singular of the resource. */
  resource: string;
  scope: Scope;
  /** May be run again after a conflict, so it must have no other effects. */
  run(target: Target): void | Promise<void>;
}

/** What a verified token says. */
export type Claims = Readonly<Record<string, unknown>>;

/** What an API has beside its protos. */
export interface ApiCode {
  /**
   * The path of the resource that a token is confined to. Anything else refuses the token. It is
   * not asked about an operator, and its answer may be kept for as long as the token is valid.
   */
  tenant?(claims: Claims): string | undefined | Promise<string | undefined>;
  /** By the resource's singular. */
  rules?: Record<string, ResourceRules>;
  /** By the method's name. An entry takes the place of the engine's method of that name. */
  customMethods?: Record<string, CustomMethod>;
}

/** An API from what `buf` makes of its protos. */
export interface ApiDefinition extends ApiCode {
  /** The ts-proto generic definition of the service. */
  service: ServiceStubs;
  /** The descriptor set from `buf build`, or where it is. */
  descriptors: Descriptors;
}

/** An API from its protos as they are. */
export interface ProtoDefinition extends ApiCode {
  /** A folder, a `.proto` or a descriptor set. */
  proto: string | URL;
}

export interface Service {
  api: Api;
  definition: ApiCode;
  store: StoreFront;
  /** The HTTP status of a call on a deleted resource. */
  deletedStatus: number;
  audit(event: AuditEvent, origin: Origin): void;
  /** Says that a job has just become due. */
  wakeJobs(): void;
  isDraining(): boolean;
}
