/** What every write has in common: idempotency, preconditions, `validate_only` and the audit. */

import { isMessage, type Message } from "../aep/fields.js";
import { checkWrite } from "../aep/preconditions.js";
import { idempotencyKeyReused } from "../aep/request-errors.js";
import { seesTrash } from "../call/access.js";
import type { AuditEvent } from "../call/audit.js";
import type { Call } from "../call/call.js";
import { idempotencyKeyOf } from "../call/idempotency-key.js";
import type { Service } from "../call/service.js";
import { decode } from "../model/messages/stubs.js";
import { answerNeed, findAnswer, type Need, saveAnswer, type Transaction } from "../store/index.js";
import { Writer } from "./writer.js";

export interface Decision {
  response: Message;
  /** The etag that the target had before the write, if it existed. */
  etag: string | undefined;
  created?: boolean;
  /** The path that always names the deletion that the write made. */
  deletedPath?: string | undefined;
  /** The work is too much for one transaction, and the write is to be decided again. */
  unfinished?: boolean;
}

/** Makes its changes, or throws to refuse. It may be run more than once. */
export type Decide = (writer: Writer) => Promise<Decision>;

interface WriteOptions {
  /** The path of the operation that the write is the start of. */
  operation?: string;
  /** It needs a transaction to itself. */
  isAlone?: boolean | undefined;
}

type Decided = Omit<Decision, "etag"> & { audit?: AuditEvent[] };

export async function write(
  service: Service,
  call: Call,
  needs: readonly Need[],
  decide: Decide,
  { operation, isAlone }: WriteOptions = {},
): Promise<Message> {
  const { store } = service;
  const codec = call.method.responseCodec;
  const key = idempotencyKeyOf(call, () => store.now());

  const cause = { request_id: call.requestId, operation };

  /** Undelete alone wraps its resource in a response. */
  function resourceIn(response: Message): Message {
    if (call.method.action.verb !== "undelete") return response;
    return Object.values(response).find(isMessage) ?? response;
  }

  async function run(transaction: Transaction): Promise<Decided> {
    const writer = new Writer(service, transaction, call.caller, call, cause);
    const earlier = key && (await findAnswer(transaction, key.id));
    const owner = key && call.caller.tenant && (await writer.lookup.owner());
    if (earlier && earlier.owner === owner) {
      if (earlier.request_digest !== key.requestDigest) throw idempotencyKeyReused(key.text);
      const response = decode(codec, earlier.response);
      if (earlier.etag) resourceIn(response).etag = earlier.etag;
      return { response, created: earlier.created, deletedPath: earlier.deleted_path };
    }
    const decision = await decide(writer);
    // Last, as RFC 9110 asks: a request that would fail anyway gets its own error.
    checkWrite(call.preconditions, decision.etag);
    if (call.flag("validateOnly")) {
      transaction.discard();
      return { response: decision.response, created: decision.created };
    }
    if (key && !decision.unfinished) {
      saveAnswer(transaction, key.id, {
        request_digest: key.requestDigest,
        response: codec.encode(decision.response).finish(),
        etag: resourceIn(decision.response).etag,
        created: decision.created === true,
        deleted_path: decision.deletedPath,
        owner,
      });
    }
    return { ...decision, audit: writer.journal.audit };
  }

  const task = {
    needs: key ? [...needs, answerNeed(key.id)] : needs,
    bytes: call.requestBytes,
    kind: call.method.name,
    isAlone,
    run,
  };
  for (;;) {
    const decision = await store.write(call, task);
    for (const event of decision.audit ?? []) service.audit(event, call.origin);
    if (decision.unfinished) continue;
    call.created = decision.created === true;
    if (seesTrash(call.caller)) call.deletedPath = decision.deletedPath;
    return decision.response;
  }
}
