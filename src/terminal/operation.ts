/** Starts an operation and follows it to its end, through a restart of the server. */

import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../aep/api-error.js";
import type { Problem } from "../recovery/messages.js";
import { Outage, type Request } from "./client.js";
import type { Context } from "./context.js";
import { Failure } from "./invocation.js";
import { progressOn } from "./screen/progress.js";

const PATIENCE_MINUTES = 5;
const RETRY_MS = 500;
const WAIT = { body: { timeout: "0.3s" }, timeoutMs: 30_000 };

export interface Operation<Result> {
  path: string;
  done: boolean;
  metadata: { total_count: number; processed_count: number };
  response?: Result;
  error?: Problem;
}

interface Work {
  /** Such as `trash:restore`. */
  method: string;
  body: { filter: string; validate_only: boolean };
  /** Such as `Restoring`. */
  label: string;
}

/** Resolves with the operation once it is done. Ctrl-C cancels it, which makes it done. */
export async function perform<Result>(context: Context, work: Work): Promise<Operation<Result>> {
  const { client, notes, interrupted } = context;
  const { method, body, label } = work;
  const showProgress = progressOn(notes, label);
  let operation: Operation<Result> | undefined;
  interrupted.throwIfAborted();
  try {
    notes.status(`${label}…`);
    operation = await (body.validate_only
      ? client.call<Operation<Result>>(method, { body })
      : patiently<Operation<Result>>(context, method, { body, idempotencyKey: randomUUID() }));
    while (!operation.done) {
      showProgress(operation.metadata.processed_count, operation.metadata.total_count);
      if (interrupted.aborted) await patiently(context, `${operation.path}:cancel`, { body: {} });
      operation = await patiently<Operation<Result>>(context, `${operation.path}:wait`, WAIT);
    }
    return operation;
  } catch (error) {
    const wasRefused = !operation && error instanceof Failure && !(error instanceof Outage);
    if (body.validate_only || wasRefused) throw error;
    const why = error instanceof Failure ? messageOf(error) : "Interrupted.";
    throw new Failure(
      operation
        ? `${why} The work goes on whenever a server runs: GET /${operation.path} tells how far.`
        : `${why} The work may have begun: GET /operations tells.`,
    );
  } finally {
    notes.clearStatus();
  }
}

/** The first Ctrl-C lets a call end, as only its answer tells what there is to cancel. */
async function patiently<Answer>(
  context: Context,
  path: string,
  request: Request,
): Promise<Answer> {
  const { client, notes, interrupted, abandoned } = context;
  let awaySince: number | undefined;
  for (;;) {
    try {
      const answer = await client.call<Answer>(path, { ...request, signal: abandoned });
      if (awaySince) notes.say("The server is back.");
      return answer;
    } catch (error) {
      if (!(error instanceof Outage) || interrupted.aborted) throw error;
      if (!awaySince) {
        notes.say(`Lost the server. Waiting up to ${PATIENCE_MINUTES} minutes for it.`, "yellow");
      }
      awaySince ??= performance.now();
      if (performance.now() - awaySince > PATIENCE_MINUTES * 60_000) throw error;
      await sleep(RETRY_MS);
    }
  }
}
