/** A method of a service: what it does, to which collection, and with which messages. */

import type { DescMethod } from "@bufbuild/protobuf";
import type { MessageType } from "../aep/fields.js";
import { commentOf } from "./descriptors/source-info.js";
import { codecOf } from "./messages/codec.js";
import type { Codec, Codecs } from "./messages/stubs.js";
import { messageType } from "./messages/types.js";
import type { Collection } from "./resources.js";
import type { Route } from "./routes.js";

export type CollectionVerb =
  | "create"
  | "get"
  | "list"
  | "update"
  | "apply"
  | "delete"
  | "inspect"
  | "purge"
  | "undelete"
  | "erase"
  | "bulkUndelete"
  | "rollback";

export type OperationVerb = "getOperation" | "listOperations" | "waitOperation" | "cancelOperation";

export type TrashVerb =
  | "listTrash"
  | "getTrashEntry"
  | "listTrashContents"
  | "searchTrash"
  | "summarizeTrash"
  | "describeTrash"
  | "restoreTrash"
  | "extendTrash"
  | "eraseTrash";

export type HistoryVerb =
  "listChanges" | "getChange" | "summarizeChanges" | "describeHistory" | "undoChanges";

/** The API's own methods: a write to one resource, and a read or a write of any shape. */
export type OwnVerb = "custom" | "freeRead" | "freeWrite";

export type Action =
  | { verb: CollectionVerb; collection: Collection }
  | {
      verb: OperationVerb | TrashVerb | HistoryVerb | OwnVerb | "unimplemented";
      collection?: undefined;
    };

const READS: readonly Action["verb"][] = [
  "get",
  "list",
  "inspect",
  "getOperation",
  "listOperations",
  "waitOperation",
  "listTrash",
  "getTrashEntry",
  "listTrashContents",
  "summarizeTrash",
  "describeTrash",
  "searchTrash",
  "listChanges",
  "getChange",
  "summarizeChanges",
  "describeHistory",
  "freeRead",
];

export const isOwn = ({ verb }: Action): boolean =>
  verb === "custom" || verb === "freeRead" || verb === "freeWrite";

export const isRead = ({ verb }: Action): boolean => READS.includes(verb);

export interface Method {
  name: string;
  /** The full name of its service. */
  service: string;
  comment: string;
  action: Action;
  descriptor: DescMethod;
  request: MessageType;
  response: MessageType;
  requestCodec: Codec;
  responseCodec: Codec;
  routes: readonly Route[];
}

/**
 * Without its routes, which depend on what else is served. A stub encodes faster than the engine's
 * codec, but never reads a request: of a message that comes in parts, it would keep only the last.
 */
export function compileMethod(
  descriptor: DescMethod,
  stub: Codecs | undefined,
  action: Action,
): Method {
  return {
    name: descriptor.name,
    service: descriptor.parent.typeName,
    comment: commentOf(descriptor),
    action,
    descriptor,
    request: messageType(descriptor.input),
    response: messageType(descriptor.output),
    requestCodec: codecOf(descriptor.input),
    responseCodec: stub?.responseType ?? codecOf(descriptor.output),
    routes: [],
  };
}
