/** What an API gives the engine: its protos, and its own code. */

import type { Message } from "../aep/fields.js";
import type { Descriptors } from "../model/descriptors/sets.js";
import type { ServiceStubs } from "../model/messages/stubs.js";
import type { Claims, Scope } from "./access.js";

/** Who asked for a write, also when the work goes on in the background. */
export interface Caller {
  /** The subject of the token. Empty without authentication. */
  id: string;
  scopes: readonly Scope[];
  claims: Claims;
  /** The path that the caller is confined to. Undefined for an operator, or without tenants. */
  tenant: string | undefined;
}

export interface ListOptions {
  filter?: string;
  orderBy?: string;
  /** The most results, 1000 if absent. A longer list is an error, and is never cut. */
  limit?: number;
}

/** Reads of one snapshot, inside the caller's tenant. Resources have their input-only fields. */
export interface ReadTx<Resource = Message> {
  get<R extends Resource = Resource>(path: string): Promise<R | undefined>;
  list<R extends Resource = Resource>(collection: string, options?: ListOptions): Promise<R[]>;
  count(collection: string, options?: Pick<ListOptions, "filter">): Promise<number>;
}

/** All of it commits or none, and what it read still holds when it does. */
export interface Tx<Resource = Message> extends ReadTx<Resource> {
  /** At a path, or in a collection with a new ID. */
  create<R extends Resource = Resource>(path: string, values?: NoInfer<Partial<R>>): Promise<R>;
  update<R extends Resource = Resource>(path: string, values: NoInfer<Partial<R>>): Promise<R>;
  /** `to` is the new parent, or the whole new path. */
  move<R extends Resource = Resource>(path: string, to: string): Promise<R>;
  delete(path: string, options?: { force?: boolean }): Promise<void>;
  /** The newest deletion of a path, or the one that a `deleted-` path names. */
  undelete<R extends Resource = Resource>(path: string): Promise<R>;
}

/** One change of a resource: `before` is absent if it arrives, and `after` if it goes. */
export type Change<R = Message> =
  | { kind: "CREATE" | "UNDELETE"; before: undefined; after: R }
  | { kind: "UPDATE" | "MOVE"; before: R; after: R }
  | { kind: "DELETE" | "ERASE"; before: R; after: undefined };

export type Write<R = Message, Resource = Message> = Change<R> & {
  caller: Caller;
  tx: Tx<Resource>;
};

/** What is peculiar to one resource. */
export interface ResourceRules {
  /** The values that its own output-only fields start with. */
  initial?: Message;
  /** Throws an `ApiError` to refuse an Update, Apply or Rollback of the resource as it now is. */
  beforeChange?(resource: Message): void;
  /**
   * Runs in the transaction of every write to the resource, and throws an `ApiError` to refuse it.
   * In a create or an update it may set the fields of `after`. It may be run more than once.
   */
  beforeWrite?(write: Write): unknown;
}

/** What every method of the API's own is given. */
export interface MethodCall<Request = Message, Transaction = Tx> {
  request: Request;
  caller: Caller;
  tx: Transaction;
}

/** One live resource, inside the transaction of a custom method. */
export interface Target extends MethodCall {
  /** With its input-only fields. */
  resource: Message;
  /** Sets fields, output-only ones too, and records a revision. */
  update(values: Message): Promise<void>;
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
  /** May be run more than once, so it must have no other effects. */
  run(target: Target): void | Promise<void>;
}

/** Any request, and any response. With the scope `read` it cannot write. */
export interface FreeMethod {
  resource?: undefined;
  scope: Scope;
  /** Returns the response. May be run more than once, so it must have no other effects. */
  run(call: MethodCall): unknown;
}

/** A change that has been committed: `undelete.v1.Change`, with its kind by name. */
export interface HeardChange<Resource = Message> {
  /** `history/{id}`. The same on a repeat. */
  path: string;
  kind: Change["kind"];
  resourceType: string;
  uid: string;
  resourcePath: string;
  previousPath: string;
  changeTime: Date;
  actor: string;
  requestId: string;
  operation: string;
  /** `before` and `after` are as JSON has them. */
  fields: { name: string; before?: unknown; after?: unknown; hidden: boolean }[];
  fieldNames: string[];
  /** For a create or an undelete. It has no input-only fields. */
  resource: Resource | undefined;
}

/** Hears each change at least once. If it throws, or `signal` aborts first, it gets it again. */
export type Listener<Resource = Message> = (
  change: HeardChange<Resource>,
  call: { signal: AbortSignal },
) => unknown;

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
  customMethods?: Record<string, CustomMethod | FreeMethod>;
  /** By a name, under which the database keeps what each has yet to hear. */
  listeners?: Record<string, Listener>;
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
