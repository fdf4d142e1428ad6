/** Tells from a method's name what it does and to which collection, and checks its messages. */

import type { DescMethod } from "@bufbuild/protobuf";
import { camelCase, type MessageType, snakeCase } from "../aep/fields.js";
import { commentOf } from "./annotations.js";
import { messageType } from "./message-types.js";
import { refuseOtherFields, requireFields } from "./resource-shape.js";
import { type Collection, collectionsOf, type Resource } from "./resources.js";
import { type Route, routesOf } from "./routes.js";
import { type Codec, checkStubOptions, type ServiceStubs } from "./stubs.js";
import { unservable } from "./unservable.js";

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
  | "summarizeTrash"
  | "describeTrash"
  | "restoreTrash"
  | "extendTrash"
  | "eraseTrash";

export type Action =
  | { verb: CollectionVerb; collection: Collection }
  | { verb: OperationVerb | TrashVerb | "custom"; collection?: undefined };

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
];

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

type Fields = Record<string, string>;

/**
 * A method that the engine implements: the fields its request must and may have, and its answer.
 */
interface Signature {
  action: Action;
  needs: Fields;
  allows?: Fields;
  returns: string | Fields;
}

const EMPTY = "google.protobuf.Empty";
const OPERATION = "aep.api.Operation";
const PATH = { path: "string" };
const WRITE = { validate_only: "bool", idempotency_key: "aep.api.IdempotencyKey" };
const FORCE = { ...WRITE, force: "bool" };
const PAGING = { page_token: "string", max_page_size: "int32" };
const QUERY = { parent: "string", filter: "string" };

const LISTING = { ...QUERY, skip: "int32", order_by: "string" };

const pascalCase = (kebab: string): string => camelCase(`_${snakeCase(kebab)}`);

function signaturesOf(resource: Resource): [string, Signature][] {
  const { live, deleted, revisions, parent } = resource;
  const signatures: [string, Signature][] = [];
  const on =
    (collection: Collection) =>
    (name: string, verb: CollectionVerb, rest: Omit<Signature, "action">): void => {
      signatures.push([name, { action: { verb, collection }, ...rest }]);
    };
  for (const collection of collectionsOf(resource)) {
    const { fullName } = collection.type;
    const under: Fields = collection.segments.length > 1 ? { parent: "string" } : {};
    on(collection)(`Get${pascalCase(collection.singular)}`, "get", {
      needs: PATH,
      returns: fullName,
    });
    on(collection)(`List${pascalCase(collection.plural)}`, "list", {
      needs: { ...PAGING, ...under },
      allows: LISTING,
      returns: { results: `repeated ${fullName}`, next_page_token: "string" },
    });
  }
  const name = pascalCase(live.singular);
  const returns = live.type.fullName;
  const body = { [snakeCase(live.singular)]: returns };
  const under: Fields = parent ? { parent: "string" } : {};
  const change = { needs: { ...PATH, ...body, update_mask: "mask" }, allows: WRITE, returns };
  const removal = { needs: PATH, allows: FORCE, returns: EMPTY };
  const allows = { ...WRITE, parent: "string", id: "string" };
  on(live)(`Create${name}`, "create", { needs: { ...body, ...under }, allows, returns });
  on(live)(`Update${name}`, "update", change);
  on(live)(`Apply${name}`, "apply", change);
  on(live)(`Delete${name}`, "delete", removal);
  on(live)(`Purge${name}`, "purge", removal);
  on(live)(`Inspect${name}`, "inspect", { needs: PATH, returns: "undelete.v1.Inspection" });
  if (deleted) {
    const undelete = { needs: PATH, allows: { ...FORCE, id: "string" }, returns: body };
    on(deleted)(`UndeleteDeleted${name}`, "undelete", undelete);
    on(deleted)(`DeleteDeleted${name}`, "erase", { needs: PATH, allows: WRITE, returns: EMPTY });
    on(deleted)(`BulkUndelete${pascalCase(deleted.plural)}`, "bulkUndelete", {
      needs: { ...under, filter: "string" },
      allows: { ...WRITE, ...QUERY },
      returns: OPERATION,
    });
  }
  if (revisions) {
    const rollback = { needs: PATH, allows: WRITE, returns: revisions.type.fullName };
    on(revisions)(`Rollback${name}`, "rollback", rollback);
  }
  return signatures;
}

const operationSignatures: Record<string, Signature> = {
  GetOperation: { action: { verb: "getOperation" }, needs: PATH, returns: OPERATION },
  CancelOperation: { action: { verb: "cancelOperation" }, needs: PATH, returns: EMPTY },
  WaitOperation: {
    action: { verb: "waitOperation" },
    needs: { ...PATH, timeout: "duration" },
    returns: OPERATION,
  },
  ListOperations: {
    action: { verb: "listOperations" },
    needs: PAGING,
    allows: LISTING,
    returns: "aep.api.ListOperationsResponse",
  },
};

export function compileMethods(
  descriptors: readonly DescMethod[],
  stubs: ServiceStubs,
  resources: readonly Resource[],
): Method[] {
  const signatures = new Map([
    ...resources.flatMap(signaturesOf),
    ...Object.entries(operationSignatures),
  ]);
  return descriptors.map((descriptor) => {
    const { name } = descriptor;
    const stub = Object.values(stubs.methods).find((method) => method.name === name);
    if (!stub) throw unservable(name, "the stubs lack it; generate them again");
    if (descriptor.methodKind !== "unary") throw unservable(name, "streaming is not supported");
    const signature = signatures.get(name);
    const [request, response] = [messageType(descriptor.input), messageType(descriptor.output)];
    if (signature) checkSignature(name, signature, request, response);
    checkStubOptions(request, stub.requestType);
    checkStubOptions(response, stub.responseType);
    return compileMethod(descriptor, stub, signature?.action ?? { verb: "custom" });
  });
}

export function compileMethod(
  descriptor: DescMethod,
  codecs: { requestType: Codec; responseType: Codec },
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
    requestCodec: codecs.requestType,
    responseCodec: codecs.responseType,
    routes: routesOf(descriptor),
  };
}

function checkSignature(
  name: string,
  { action, needs, allows, returns }: Signature,
  request: MessageType,
  response: MessageType,
): void {
  requireFields(request, new Map(Object.entries(needs)));
  refuseOtherFields(request, new Map(Object.entries({ ...needs, ...allows })));
  if (typeof returns !== "string") requireFields(response, new Map(Object.entries(returns)));
  else if (response.fullName !== returns) throw unservable(name, `it must return ${returns}`);
  const { verb, collection } = action;
  if (verb === "delete" && !collection.resource.deleted) {
    const sibling = `deleted-${collection.singular}`;
    throw unservable(name, `no delete may lose data, so declare the resource ${sibling}`);
  }
}
