/** Long-running operations (AEP-151), and the jobs that keep the unfinished ones going. */

import { randomUUID } from "node:crypto";
import { JOBS, type JobRow, OPERATIONS, type Row } from "./layout.js";
import type { Transaction } from "./transaction.js";
import type { Need, View } from "./view.js";

const LIFETIME_MS = 30 * 24 * 60 * 60 * 1000;

/** A message as proto3 JSON with its `@type`, which a person can read in a shell. */
export type StoredMessage = { "@type": string; [field: string]: unknown };

export interface OperationState {
  done: boolean;
  metadata?: StoredMessage;
  response?: StoredMessage;
  error?: { type: string; status: number; title: string; detail: string };
  /** What the instance that takes up the job must know. Dropped when the work ends. */
  work?: Record<string, unknown>;
}

/** Who may see an operation. */
export interface Audience {
  owner: string;
  /** The operation tells of the trash; or, of a reader, that it may see the trash. */
  trash: boolean;
}

export interface OperationRow extends Row, OperationState, Audience {
  create_time: Date;
  expire_time: Date;
}

export const operationNeed = (id: string): Need => ({ table: OPERATIONS, id });

export const findOperation = ({ rows, now }: View, id: string): Promise<OperationRow | undefined> =>
  rows.getUnexpired<OperationRow>(OPERATIONS, id, now);

export function startOperation(
  { rows, now }: Transaction,
  audience: Audience,
  state: OperationState,
  kind: JobRow["kind"] = "operation",
  _id: string = randomUUID(),
): OperationRow {
  if (!state.done) rows.put<JobRow>(JOBS, { _id, kind, due_time: now });
  const expire_time = new Date(now.getTime() + LIFETIME_MS);
  return rows.put<OperationRow>(OPERATIONS, {
    _id,
    ...audience,
    create_time: now,
    expire_time,
    ...state,
  });
}

export function updateOperation(
  { rows }: Transaction,
  row: OperationRow,
  state: OperationState,
): OperationRow {
  if (state.done) rows.remove(JOBS, row._id);
  return rows.put<OperationRow>(OPERATIONS, { ...row, work: undefined, ...state });
}
