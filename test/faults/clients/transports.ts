/** Sends a request over gRPC or REST. */

import { status } from "@grpc/grpc-js";
import { ProblemError } from "../../../src/exports/client.js";
import type { Endpoint } from "../cluster/instance.js";
import { type Call, now, type Outcome, type Request } from "./history.js";
import { levelOf, type Message, refused, spell, succeeded } from "./wire.js";

export interface Sending {
  tree: string;
  request: Request;
  timeoutMs: number;
  idempotencyKey?: string;
}

const headersOf = ({ request: { ifMatch, id }, idempotencyKey }: Sending) => ({
  ...(id && { "x-request-id": id }),
  ...(ifMatch && { "if-match": ifMatch }),
  ...(idempotencyKey && { "idempotency-key": idempotencyKey }),
});

export function outcomeOf(error: unknown): Outcome {
  if (!(error instanceof ProblemError)) throw error;
  if (error.reason) return refused(error.reason);
  // grpc-js says INTERNAL for a stream that is cut, too.
  const isCut = /RST_STREAM/.test(error.message);
  const isLost = [status.UNAVAILABLE, status.DEADLINE_EXCEEDED, status.CANCELLED];
  return { code: isCut || isLost.includes(error.code) ? "NO_ANSWER" : status[error.code] };
}

async function grpc(endpoint: Endpoint, sending: Sending): Promise<Outcome> {
  const { tree, request, timeoutMs } = sending;
  const { rpc, message } = spell(tree, request);
  try {
    const reply = await endpoint.grpc[rpc](message, { timeoutMs, metadata: headersOf(sending) });
    const inside = request.kind === "undelete" ? reply[levelOf(tree, request).body] : reply;
    return succeeded(tree, request, inside);
  } catch (error) {
    return outcomeOf(error);
  }
}

async function rest({ httpUrl }: Endpoint, sending: Sending): Promise<Outcome> {
  const { tree, request, timeoutMs } = sending;
  const { verb, url: path, query = {}, body } = spell(tree, request);
  const url = new URL(`${httpUrl}/${path}`);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) url.searchParams.set(name, String(value));
  }
  const response = await fetch(url, {
    method: verb,
    body: body && JSON.stringify(body),
    headers: { "content-type": "application/json", ...headersOf(sending) },
    signal: AbortSignal.timeout(timeoutMs),
  })
    .then(async (reply) => ({ ok: reply.ok, text: await reply.text() }))
    .catch(() => undefined);
  if (!response) return { code: "NO_ANSWER" };
  const reply: Message = JSON.parse(response.text || "{}");
  if (response.ok) return succeeded(tree, request, reply);
  return refused(String(reply.type).replace(/.*\//, ""));
}

export const transports = { grpc, rest };

/** For a call outside the workload: sends it over gRPC, and gives its entry in a history. */
export async function record(endpoint: Endpoint, client: number, sending: Sending): Promise<Call> {
  const start = now();
  const outcome = await grpc(endpoint, sending);
  return { tree: sending.tree, client, request: sending.request, start, end: now(), ...outcome };
}
