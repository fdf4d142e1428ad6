/** The answers that idempotency keys stand for. Each is committed with the write that gave it. */

import { IDEMPOTENCY_KEYS, type Row } from "./layout.js";
import type { Transaction } from "./transaction.js";
import type { Need } from "./view.js";

export const KEY_LIFETIME_MS = 24 * 60 * 60 * 1000;

interface Answer {
  /** Tells a retry from another request under the same key. */
  request_digest: string;
  /** The response message, encoded. */
  response: Uint8Array;
  /** For the header, since the message need not have the field. */
  etag?: unknown;
  created: boolean;
  deleted_path?: string | undefined;
  /** Only for a tenant, whose ID may since have been given to another customer. */
  owner?: string | undefined;
}

interface AnswerRow extends Row, Answer {
  expire_time: Date;
}

export const answerNeed = (id: string): Need => ({ table: IDEMPOTENCY_KEYS, id });

export const findAnswer = ({ rows, now }: Transaction, id: string): Promise<Answer | undefined> =>
  rows.getUnexpired<AnswerRow>(IDEMPOTENCY_KEYS, id, now);

export function saveAnswer({ rows, now }: Transaction, id: string, answer: Answer): void {
  const expire_time = new Date(now.getTime() + KEY_LIFETIME_MS);
  rows.put<AnswerRow>(IDEMPOTENCY_KEYS, { _id: id, ...answer, expire_time });
}
