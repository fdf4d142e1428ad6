/** Starts a sweep. Short work is done within its call, and the rest goes on as a job. */

import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { ApiError } from "../../aep/api-error.js";
import type { Message } from "../../aep/fields.js";
import { UNTAGGED } from "../../aep/preconditions.js";
import { invalidField } from "../../aep/request-errors.js";
import type { Call } from "../../call/call.js";
import type { Service } from "../../call/service.js";
import {
  isMoment,
  type Need,
  type OperationState,
  Refusal,
  startOperation,
  type Transaction,
} from "../../store/index.js";
import { type Decide, write } from "../../write/write.js";
import { presentOperation } from "../operations.js";
import { sponsorOf } from "./sponsor.js";
import { noChange, type Step, Sweep } from "./sweep.js";
import type { Progress, Task } from "./task.js";

/** A preview that takes longer goes on as a job, so that it has progress and no deadline. */
const PREVIEW_IN_CALL_MS = 2000;

interface Plan {
  needs: Need[];
  decide: Decide;
  isAlone?: boolean | undefined;
  /** If the database refuses one of the first chunk. The job gets past that. */
  instead?: Plan;
}

/** What every sweep starts with. */
export function progressAtStart({ store }: Service, call: Call): Progress {
  const filter = call.text("filter");
  if (filter.trim() === "") throw invalidField("filter", 'is required; "true" picks everything');
  return {
    filter,
    request_id: call.requestId,
    trace_id: call.traceId,
    as_of: askedMoment(call),
    deleted_by: store.now(),
    dry: call.flag("validateOnly"),
    resource: "",
    done: false,
    total_count: 0,
  };
}

function askedMoment({ request: { asOf } }: Call): string | undefined {
  if (asOf === undefined || (typeof asOf === "string" && isMoment(asOf))) return asOf;
  throw invalidField("as_of", "must be the as_of of a summary, or be left out");
}

export async function startSweep<P extends Progress>(
  service: Service,
  call: Call,
  task: Task<P>,
  uncounted: P,
): Promise<Message> {
  const { api, store } = service;
  const sweep = new Sweep(service, task, call.caller);
  const sponsor = await sponsorOf(service, call);
  const audience = { owner: sponsor?.owner ?? call.caller.id, trash: true };
  const olderKind = uncounted.task ? "trash" : "operation";
  const jobKind = sponsor || uncounted.task === "undo" ? "sweep" : olderKind;
  const id = randomUUID();
  const operation = `operations/${id}`;
  const record = (transaction: Transaction, state: OperationState) =>
    startOperation(transaction, audience, state, jobKind, id);

  async function preview(start: P): Promise<P> {
    const now = performance.now();
    const until = now + Math.min(PREVIEW_IN_CALL_MS, (call.deadline - now) / 2);
    let progress = start;
    while (!progress.done && (task.previewsInCall || performance.now() < until)) {
      progress = await sweep.foresee(call, progress);
    }
    return progress;
  }

  /** A dry run keeps nothing of its own write, so one that has to go on is recorded apart. */
  async function planDryRun(progress: P): Promise<Plan> {
    const state = sweep.stateOf(progress);
    const run = async (transaction: Transaction) => record(transaction, state);
    const row = state.done ? state : await store.write(call, { needs: [], run });
    const response = presentOperation(api, row);
    return { needs: [], decide: async () => ({ response, etag: UNTAGGED }) };
  }

  async function plan(): Promise<Plan> {
    // An older release may go on with the work, and tells later deletions by their time alone.
    while (store.now().getTime() === uncounted.deleted_by.getTime()) await sleep(1);
    const counted = await sweep.begin(call, { ...uncounted, sponsor });
    const start = counted.dry ? await preview(counted) : counted;
    if (call.flag("validateOnly")) return planDryRun(start);
    const planOf = (step: Step<P>): Plan => ({
      needs: step.needs,
      isAlone: step.isAlone,
      async decide(writer) {
        const state = sweep.stateOf((await step.run(writer)) ?? start);
        return {
          response: presentOperation(api, record(writer.transaction, state)),
          etag: UNTAGGED,
        };
      },
    });
    const later = planOf(noChange(start));
    return start.dry ? later : { ...planOf(await sweep.nextStep(call, start)), instead: later };
  }

  const carryOut = ({ needs, decide, isAlone, instead }: Plan): Promise<Message> =>
    write(service, call, needs, decide, { operation, isAlone }).catch((error: unknown) => {
      if (instead && error instanceof Refusal) return carryOut(instead);
      throw error;
    });
  return carryOut(await plan().catch(refuseInWrite)).finally(service.wakeJobs);
}

/** The scans come before the write, but a replay must get its first answer whatever they find. */
function refuseInWrite(error: unknown): Plan {
  const refusal = keepIfFinal(error);
  return { needs: [], decide: () => Promise.reject(refusal) };
}

/** An error that another try would meet again, such as a deleted parent, ends the operation. */
export function keepIfFinal(error: unknown): ApiError {
  if (error instanceof ApiError && error.code !== "UNAVAILABLE") return error;
  throw error;
}
