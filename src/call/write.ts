/** What every write has in common: idempotency, preconditions, `validate_only` and the audit. */

import type { Message } from "../aep/fields.js";
import { checkWrite } from "../aep/preconditions.js";
import { idempotencyKeyReused } from "../aep/request-errors.js";
import { decode } from "../model/stubs.js";
import { answerNeed, findAnswer, type Need, saveAnswer, type Transaction } from "../store/index.js";
import type { Call } from "./call.js";
import { idempotencyKeyOf } from "./idempotency-key.js";
import { Lookup } from "./lookup.js";
import type { AuditEvent, Service } from "./service.js";

export interface Decision {
  response: Message;
  /** The etag that the target had before the write, if it existed. */
  etag: string | undefined;
  created?: boolean;
  audit?: AuditEvent[];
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

  async function run(transaction: Transaction): Promise<Omit<Decision, "etag">> {
    const earlier = key && (await findAnswer(transaction, key.id));
    if (earlier) {
      if (earlier.request_digest !== key.requestDigest) throw idempotencyKeyReused(key.text);
      return { response: decode(codec, earlier.response), created: earlier.created };
    }
    const decision = await decide(transaction, new Lookup(service, call.caller, transaction));
    // Last, as RFC 9110 asks: a request that would fail anyway gets its own error.
    checkWrite(call.preconditions, decision.etag);
    if (call.flag("validateOnly")) {
      transaction.discard();
      return { ...decision, audit: [] };
    }
    if (key) {
      const [response, created] = [
        codec.encode(decision.response).finish(),
        decision.created === true,
      ];
      saveAnswer(transaction, key.id, { request_digest: key.requestDigest, response, created });
    }
    return decision;
  }

  const allNeeds = key ? [...needs, answerNeed(key.id)] : needs;
  const decision = await store.write(call, { needs: allNeeds, bytes: call.requestBytes, run });
  for (const event of decision.audit ?? []) service.audit(event, call.caller.id, call.requestId);
  call.created = decision.created === true;
  return decision.response;
}
