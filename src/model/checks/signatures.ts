/** The methods that the engine implements, by their names, and what their messages must be. */

import type { DescMethod } from "@bufbuild/protobuf";
import { pascalCase, snakeCase } from "../../aep/fields.js";
import { messageType } from "../messages/types.js";
import type { Action, CollectionVerb } from "../methods.js";
import { type Collection, collectionsOf, type Resource } from "../resources.js";
import { refuseOtherFields, requireFields } from "./resource-shape.js";
import { label, type Review } from "./review.js";

type Fields = Record<string, string>;

/** A method of the engine: the fields that its request must and may have, and its answer. */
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

const READ_MASK = { read_mask: "mask" };
const LISTING = { ...QUERY, skip: "int32", order_by: "string" };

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
      allows: READ_MASK,
      returns: fullName,
    });
    on(collection)(`List${pascalCase(collection.plural)}`, "list", {
      needs: { ...PAGING, ...under },
      allows: { ...LISTING, ...READ_MASK },
      returns: { results: `repeated ${fullName}`, next_page_token: "string" },
    });
  }
  const name = pascalCase(live.singular);
  const returns = live.type.fullName;
  const body = { [snakeCase(live.singular)]: returns };
  const under: Fields = parent ? { parent: "string" } : {};
  const change = {
    needs: { ...PATH, ...body },
    allows: { ...WRITE, update_mask: "mask" },
    returns,
  };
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
  const isServed = ({ verb }: Action) =>
    !resource.isSingleton || verb === "get" || verb === "update";
  return signatures.filter(([, { action }]) => isServed(action));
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

export const signaturesByName = (resources: readonly Resource[]): Map<string, Signature> =>
  new Map([
    ...resources.filter(({ isOutside }) => !isOutside).flatMap(signaturesOf),
    ...Object.entries(operationSignatures),
  ]);

export function checkSignature(
  method: DescMethod,
  { needs, allows, returns }: Signature,
  review: Review,
): void {
  const request = messageType(method.input);
  const response = messageType(method.output);
  requireFields(request, new Map(Object.entries(needs)), review);
  refuseOtherFields(request, new Map(Object.entries({ ...needs, ...allows })), review);
  if (typeof returns === "string") {
    if (response.fullName !== returns) review.refuse(method, `it must return ${returns}`);
    return;
  }
  requireFields(response, new Map(Object.entries(returns)), review);
  // With one database, nothing is ever `unreachable` while the rest is listed.
  for (const field of response.fields) {
    if (Object.hasOwn(returns, field.name) || field.name === "unreachable") continue;
    review.notice(`${label(field)} is always empty: the engine does not fill it.`);
  }
}
