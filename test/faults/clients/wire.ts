/** A request as each transport spells it, and a reply reduced to what the model knows. */

import type { Outcome, Request } from "./history.js";
import { type Level, levelsOf, rootsOf } from "./trees.js";

export type Message = Record<string, unknown>;

export interface Spelling {
  rpc: string;
  message: Message;
  verb: string;
  url: string;
  query?: Message;
  body?: Message;
}

const isList = ({ kind }: Request) => kind === "list" || kind === "listDeleted";

const parentIdsOf = (request: Request) =>
  isList(request) ? request.ids : request.ids.slice(0, -1);

export const levelOf = (tree: string, request: Request) =>
  levelsOf(tree)[parentIdsOf(request).length] as Level;

export function spell(tree: string, request: Request): Spelling {
  const { kind, ids, value, force, target, deletionId } = request;
  const { type, body: member, plural, field, required } = levelOf(tree, request);
  const above = parentIdsOf(request).map((id, depth) => `${levelsOf(tree)[depth]?.plural}/${id}`);
  const parent = above.join("/");
  const id = ids.at(-1);
  const live = [...above, plural].join("/");
  const trash = [...above, `deleted-${plural}`].join("/");
  const path = `${live}/${id}`;
  const deletedPath = `${trash}/${id}${deletionId ? `.${deletionId}` : ""}`;
  const resource = { ...required, [field]: value };

  const saving = (rpc: string, verb: string) => ({
    rpc: `${rpc}${type}`,
    message: { path, [member]: resource },
    verb,
    url: path,
    body: resource,
  });
  const plain = (rpc: string, verb: string, url: string, query: Message = {}) => ({
    rpc,
    message: { path: url, ...query },
    verb,
    url,
    query,
  });
  const custom = (rpc: string, on: string, body: Message) => ({
    rpc,
    message: { path: on, ...body },
    verb: "POST",
    url: `${on}:${kind}`,
    body,
  });
  const listing = (rpc: string, url: string) => {
    // The trash at the top is the one collection that trees share.
    const own = rootsOf(tree).map((root) => `original_path == "${plural}/${root}"`);
    const query = { maxPageSize: 1000, filter: parent ? undefined : own.join(" || ") };
    return { rpc, message: { parent, ...query }, verb: "GET", url, query };
  };

  switch (kind) {
    case "create": {
      const message = { parent, id, [member]: resource };
      return { ...saving("create", "POST"), message, url: live, query: { id } };
    }
    case "update":
      return saving("update", "PATCH");
    case "apply":
      return saving("apply", "PUT");
    case "get":
      return plain(`get${type}`, "GET", path);
    case "list":
      return listing(`list${type}s`, live);
    case "listDeleted":
      return listing(`listDeleted${type}s`, trash);
    case "delete":
      return plain(`delete${type}`, "DELETE", path, { force });
    case "erase":
      return plain(`deleteDeleted${type}`, "DELETE", deletedPath);
    case "undelete":
      return custom(`undeleteDeleted${type}`, deletedPath, { force, id: target });
    case "purge":
      return custom(`purge${type}`, path, { force });
    case "rollback":
      return custom(`rollback${type}`, `${path}/revisions/1`, {});
    case "archive":
    case "unarchive":
      return custom(`${kind}${type}`, path, {});
    case "move":
      return custom(`move${type}`, path, { targetStore: `stores/${target}` });
  }
}

/** gRPC's stubs have names in camel case, and REST in snake case. */
const read = (message: Message, name: string) =>
  String(message[name] ?? message[name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)]);

/** Rows go by path and then oldest deletion first, which is how the model lists them. */
export function succeeded(tree: string, request: Request, reply: Message): Outcome {
  const { kind } = request;
  const hasRows = !/^(delete|erase|purge|move|rollback|archive|unarchive)$/.test(kind);
  const resources = hasRows ? ((reply.results ?? [reply]) as Message[]) : [];
  const found = resources.map((resource) => ({
    ids: read(resource, kind === "listDeleted" ? "originalPath" : "path")
      .split("/")
      .filter((_, index) => index % 2 === 1),
    value: read(resource, levelOf(tree, request).field),
    deletionId: read(resource, "deletionId"),
    etag: read(resource, "etag"),
  }));
  const orderOf = ({ ids, deletionId }: (typeof found)[number]) => [...ids, deletionId].join(" ");
  found.sort((a, b) => (orderOf(a) < orderOf(b) ? -1 : 1));
  const rows = found.map(({ ids, value }) => `${ids.join("/")}=${value}`);
  const deletions = kind === "listDeleted" ? found : undefined;
  return { code: "OK", answer: { reason: "OK", rows, deletions } };
}

const CODES: Record<string, string> = {
  RESOURCE_NOT_FOUND: "NOT_FOUND",
  RESOURCE_DELETED: "NOT_FOUND",
  RESOURCE_ALREADY_EXISTS: "ALREADY_EXISTS",
  RESOURCE_HAS_CHILDREN: "FAILED_PRECONDITION",
  BOOK_ARCHIVED: "FAILED_PRECONDITION",
  BOOK_NOT_ARCHIVED: "FAILED_PRECONDITION",
  AMBIGUOUS_DELETION: "FAILED_PRECONDITION",
  PRECONDITION_FAILED: "FAILED_PRECONDITION",
};

/** Only a refusal that the model can give is an answer. The rest leave the outcome open. */
export function refused(reason: string): Outcome {
  const code = CODES[reason];
  if (code) return { code, answer: { reason, rows: [] } };
  return { code: reason === "DATABASE_UNAVAILABLE" ? "UNAVAILABLE" : reason };
}
