/** Sends a request over gRPC or REST, and reduces the reply to what the model knows. */

import { status } from "@grpc/grpc-js";
import { ProblemError } from "../../../src/exports/client.js";
import type { Endpoint } from "../cluster/instance.js";
import type { Outcome, Request } from "./history.js";

export interface Sending {
  tree: string;
  request: Request;
  timeoutMs: number;
  headers: Record<string, string>;
}

type Message = Record<string, unknown>;

const LEVELS = [
  { type: "Publisher", body: "publisher", plural: "publishers", field: "description" },
  { type: "Book", body: "book", plural: "books", field: "title" },
  { type: "BookEdition", body: "bookEdition", plural: "editions", field: "displayName" },
] as const;

const pathOf = (ids: string[]) => ids.map((id, depth) => `${LEVELS[depth]?.plural}/${id}`);

/** The same call as a gRPC method with its message, and as an HTTP verb and path. */
function describe({ tree, request: { kind, ids, value, force, newId } }: Sending) {
  const above = kind.startsWith("list") ? ids : ids.slice(0, -1);
  const { type, body, plural, field } = LEVELS[above.length] ?? LEVELS[0];
  const [id, parent, path] = [ids.at(-1), pathOf(above).join("/"), pathOf(ids).join("/")];
  const live = [...pathOf(above), plural].join("/");
  const trash = [...pathOf(above), `deleted-${plural}`].join("/");
  const resource = { [field]: value };
  // The trash of publishers is the one collection that trees share.
  const filter = above.length === 0 ? `original_path == "publishers/${tree}"` : undefined;
  const page = { maxPageSize: 1000, filter };
  const restore = { force, id: newId };
  const calls = {
    create: [`create${type}`, { parent, id, [body]: resource }, "POST", live, { id }, resource],
    get: [`get${type}`, { path }, "GET", path],
    list: [`list${type}s`, { parent, ...page }, "GET", live, page],
    listDeleted: [`listDeleted${type}s`, { parent, ...page }, "GET", trash, page],
    update: [`update${type}`, { path, [body]: resource }, "PATCH", path, {}, resource],
    delete: [`delete${type}`, { path, force }, "DELETE", path, { force }],
    undelete: [
      `undeleteDeleted${type}`,
      { path: `${trash}/${id}`, ...restore },
      "POST",
      `${trash}/${id}:undelete`,
      {},
      restore,
    ],
  } satisfies Record<string, [string, Message, string, string, Message?, Message?]>;
  return { body, call: calls[kind] as [string, Message, string, string, Message?, Message?] };
}

/** Rows go by path and then oldest deletion first, which is how the model lists them. */
function succeeded({ kind }: Request, reply: Message): Outcome {
  const resources = kind === "delete" ? [] : ((reply.results ?? [reply]) as Message[]);
  const rows = resources.map((resource) => {
    const path = String(resource.originalPath ?? resource.original_path ?? resource.path);
    const ids = path.split("/").filter((_, index) => index % 2 === 1);
    const value =
      resource.description ?? resource.title ?? resource.displayName ?? resource.display_name;
    const order = `${ids.join(" ")} ${resource.deletionId ?? resource.deletion_id}`;
    return { order, text: `${ids.join("/")}=${value}` };
  });
  rows.sort((a, b) => (a.order < b.order ? -1 : 1));
  return { code: "OK", answer: { reason: "OK", rows: rows.map(({ text }) => text) } };
}

const CODES: Record<string, string> = {
  RESOURCE_NOT_FOUND: "NOT_FOUND",
  RESOURCE_DELETED: "NOT_FOUND",
  RESOURCE_ALREADY_EXISTS: "ALREADY_EXISTS",
  RESOURCE_HAS_CHILDREN: "FAILED_PRECONDITION",
};

/** Only a refusal that the model can give is an answer. The rest leave the outcome open. */
function failed(reason: string): Outcome {
  const code = CODES[reason];
  if (code) return { code, answer: { reason, rows: [] } };
  return { code: reason === "DATABASE_UNAVAILABLE" ? "UNAVAILABLE" : reason };
}

async function grpc(endpoint: Endpoint, sending: Sending): Promise<Outcome> {
  const { request, timeoutMs, headers: metadata } = sending;
  const { body, call } = describe(sending);
  const methods = endpoint.grpc as unknown as Record<string, (...args: Message[]) => Message>;
  try {
    const reply = (await methods[call[0]]?.(call[1], { timeoutMs, metadata })) as Message;
    return succeeded(request, request.kind === "undelete" ? (reply[body] as Message) : reply);
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    if (error.reason) return failed(error.reason);
    // grpc-js says INTERNAL for a stream that is cut, too.
    const isCut = /RST_STREAM/.test(error.message);
    const isLost = [status.UNAVAILABLE, status.DEADLINE_EXCEEDED, status.CANCELLED];
    return { code: isCut || isLost.includes(error.code) ? "NO_ANSWER" : status[error.code] };
  }
}

async function rest({ httpUrl }: Endpoint, sending: Sending): Promise<Outcome> {
  const [, , method, path, query = {}, body] = describe(sending).call;
  const url = new URL(`${httpUrl}/${path}`);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) url.searchParams.set(name, String(value));
  }
  const response = await fetch(url, {
    method,
    body: body && JSON.stringify(body),
    headers: { "content-type": "application/json", ...sending.headers },
    signal: AbortSignal.timeout(sending.timeoutMs),
  })
    .then(async (reply) => ({ ok: reply.ok, text: await reply.text() }))
    .catch(() => undefined);
  if (!response) return { code: "NO_ANSWER" };
  const reply = JSON.parse(response.text || "{}");
  return response.ok ? succeeded(sending.request, reply) : failed(reply.type.replace(/.*\//, ""));
}

export const transports = { grpc, rest };
