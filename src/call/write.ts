/** What every write has in common: idempotency, preconditions, `validate_only` and the audit. */

import { isMessage, type Message } from "../aep/fields.js";
import { checkWrite } from "../aep/preconditions.js";
import { idempotencyKeyReused } from "../aep/request-errors.js";
import { decode } from "../model/stubs.js";
import { answerNeed, findAnswer, type Need, saveAnswer, type Transaction } from "../store/index.js";
import { seesTrash } from "./access.js";
import type { AuditEvent } from "./audit.js";
import type { Call } from "./call.js";
import { idempotencyKeyOf } from "./idempotency-key.js";
import { Lookup } from "./lookup.js";
import type { Service } from "./service.js";

export interface Decision {
  response: Message;
  /** The etag that the target had before the write, if it existed. */
  etag: string | undefined;
  created?: boolean;
  /** The path that always names the deletion that the write made. */
  deletedPath?: string | undefined;
  audit?: AuditEvent[];
  /** The work is too much for one transaction, and the write is to be decided again. */
  unfinished?: boolean;
}

/** Makes its changes on the transaction, or throws to refuse. It may be run more than once. */
export type Decide = (transaction: Transaction, lookup: Lookup) => Promise<Decision>;

export async function write(
  service: Service,
  call: Call,
  needs: readonly Need[],
  decide: Decide,
): Promise<Message> {
  const { store } = service;
  const codec = call.method.responseCodec;
  const key = idempotencyKeyOf(call, () => store.now());

  /** Undelete alone wraps its resource in a response. */
  function resourceIn(response: Message): Message {
    if (call.method.action.verb !== "undelete") return response;
    return Object.values(response).find(isMessage) ?? response;
  }

  async function run(transaction: Transaction): Promise<Omit<Decision, "etag">> {
    const lookup = new Lookup(service, call.caller, transaction);
    const earlier = key && (await findAnswer(transaction, key.id));
    const owner = key && call.caller.tenant && (await lookup.owner());
    if (earlier && earlier.owner === owner) {
      if (earlier.request_digest !== key.requestDigest) throw idempotencyKeyReused(key.text);
      const response = decode(codec, earlier.response);
      if (earlier.etag) resourceIn(response).etag = earlier.etag;
      return { response, created: earlier.created, deletedPath: earlier.deleted_path };
    }
    const decision = await decide(transaction, lookup);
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
    return decision;
  }

  const task = {
    needs: key ? [...needs, answerNeed(key.id)] : needs,
    bytes: call.requestBytes,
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
