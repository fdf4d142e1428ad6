/** Goes on with the sweeps that outlast their calls, whichever instance started them. */

import { ApiError } from "../../aep/api-error.js";
import type { AuditEvent } from "../../call/audit.js";
import type { Service } from "../../call/service.js";
import {
  findOperation,
  type JobKind,
  type JobRow,
  type OperationRow,
  operationNeed,
  Refusal,
  stepBudget,
  updateOperation,
  type View,
} from "../../store/index.js";
import { failedWith } from "../operations.js";
import { bulkUndeleteTask } from "./bulk-undelete.js";
import { eraseTask } from "./erase.js";
import { extendTask } from "./extend.js";
import { Narrowing } from "./narrowing.js";
import { restoreTask } from "./restore.js";
import { keepIfFinal } from "./start.js";
import { type Change, type Progress, Sweep, type Task } from "./sweep.js";

const TASKS = {
  bulkUndelete: bulkUndeleteTask,
  restore: restoreTask,
  extend: extendTask,
  erase: eraseTask,
};
/** Sweeps take turns, so that a small one does not wait for a million. */
const TURN_MS = 1000;

export const sweepJobs = (service: Service): JobKind<JobRow>[] =>
  (["operation", "trash", "sweep"] as const).map((kind) => ({
    kind,
    batchSize: 1,
    turnMs: TURN_MS,
    async run(jobs, checkpoint) {
      for (const { _id } of jobs) {
        const read = { needs: [operationNeed(_id)], run: (view: View) => findOperation(view, _id) };
        let operation = await service.store.read(stepBudget(), read);
        const narrowing = new Narrowing();
        while (operation?.work) {
          operation = await takeStep(service, operation, narrowing);
          if (operation?.work) await checkpoint();
        }
      }
    },
  }));

const isAt = (work: OperationRow["work"], { resource, after, after_id }: Progress): boolean =>
  work?.resource === resource && work.after === after && work.after_id === after_id;

interface Step {
  operation: OperationRow | undefined;
  audit?: AuditEvent[];
}

/** Returns the operation as it then stands. */
async function takeStep(
  service: Service,
  row: OperationRow,
  narrowing: Narrowing,
): Promise<OperationRow | undefined> {
  const { _id, owner, work } = row;
  const { api, store } = service;
  const progress = work as Progress;
  const caller = progress.tenant?.subject ?? owner;
  const task = TASKS[progress.task ?? "bulkUndelete"](service) as Task<Progress>;
  const sweep = new Sweep(service, narrowing.applyTo(task));

  /** An error ends the operation. */
  const commit = (change: Change<Progress> | ApiError) =>
    store.write(stepBudget(), {
      needs: [...(change instanceof ApiError ? [] : change.needs), operationNeed(_id)],
      async run(transaction): Promise<Step> {
        const current = await findOperation(transaction, _id);
        // It was cancelled, or another instance has taken this step.
        if (!current || !isAt(current.work, progress)) return { operation: current };
        if (change instanceof ApiError) {
          return { operation: updateOperation(transaction, current, failedWith(api, change)) };
        }
        const outcome = await change.run(transaction);
        if (!outcome) return { operation: current };
        return {
          operation: updateOperation(transaction, current, sweep.stateOf(outcome.next)),
          audit: outcome.audit,
        };
      },
    });

  let step: Step;
  try {
    step = await commit(await sweep.nextChange(stepBudget(), progress, caller));
    narrowing.widen();
  } catch (error) {
    if (error instanceof Refusal && narrowing.narrow()) return takeStep(service, row, narrowing);
    step = await commit(keepIfFinal(error));
  }
  const { operation, audit = [] } = step;
  const { request_id, trace_id } = progress;
  for (const event of audit) service.audit(event, { caller, request_id, trace_id });
  return operation;
}
