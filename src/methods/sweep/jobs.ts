/** Goes on with the sweeps that outlast their calls, whichever instance started them. */

import type { AuditEvent } from "../../call/audit.js";
import type { Service } from "../../call/service.js";
import {
  type Budget,
  findOperation,
  type JobKind,
  type JobRow,
  type OperationRow,
  type OperationState,
  operationNeed,
  Refusal,
  stepBudget,
  type Transaction,
  updateOperation,
  type View,
} from "../../store/index.js";
import { Writer } from "../../write/writer.js";
import { undoTask } from "../history/undo.js";
import { failedWith } from "../operations.js";
import { bulkUndeleteTask } from "../trash/bulk-undelete.js";
import { eraseTask } from "../trash/erase.js";
import { extendTask } from "../trash/extend.js";
import { restoreTask } from "../trash/restore.js";
import { Narrowing } from "./narrowing.js";
import { callerFor } from "./sponsor.js";
import { keepIfFinal } from "./start.js";
import { type Step, Sweep } from "./sweep.js";
import type { Progress, Task } from "./task.js";

const TASKS = {
  bulkUndelete: bulkUndeleteTask,
  restore: restoreTask,
  extend: extendTask,
  erase: eraseTask,
  undo: undoTask,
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

/** Returns the operation as it then stands. */
async function takeStep(
  service: Service,
  row: OperationRow,
  narrowing: Narrowing,
): Promise<OperationRow | undefined> {
  const progress = row.work as Progress;
  const { sponsor, request_id, trace_id } = progress;
  const origin = { caller: sponsor?.id ?? row.owner, request_id, trace_id };
  const cause = { request_id, operation: `operations/${row._id}` };
  const task = TASKS[progress.task ?? "bulkUndelete"](service) as Task<Progress>;
  try {
    const caller = callerFor(service, sponsor, row.owner);
    const sweep = new Sweep(service, narrowing.applyTo(task), caller);
    const step = await sweep.nextStep(stepBudget(), progress);
    const budget = stepBudget();
    const { operation, audit = [] } = await record(
      service,
      budget,
      row,
      step,
      async (transaction) => {
        const writer = new Writer(service, transaction, caller, budget, cause);
        const next = await step.run(writer);
        return next && { state: sweep.stateOf(next), audit: writer.journal.audit };
      },
    );
    for (const event of audit) service.audit(event, origin);
    narrowing.widen();
    return operation;
  } catch (error) {
    if (error instanceof Refusal && narrowing.narrow(error))
      return takeStep(service, row, narrowing);
    const final = keepIfFinal(error);
    if (final.code === "INTERNAL") service.logFailure(final.cause, origin);
    const state = failedWith(service.api, final);
    return (await record(service, stepBudget(), row, { needs: [] }, async () => ({ state })))
      .operation;
  }
}

/** Commits some work with the state that it leads to, unless the operation has gone on without it. */
function record(
  { store }: Service,
  budget: Budget,
  { _id, work }: OperationRow,
  { needs, isAlone }: Pick<Step<Progress>, "needs" | "isAlone">,
  advance: (
    transaction: Transaction,
  ) => Promise<{ state: OperationState; audit?: AuditEvent[] } | undefined>,
): Promise<{ operation: OperationRow | undefined; audit?: AuditEvent[] | undefined }> {
  return store.write(budget, {
    needs: [...needs, operationNeed(_id)],
    isAlone,
    async run(transaction) {
      const current = await findOperation(transaction, _id);
      // It was cancelled, or another instance has taken this step.
      if (!current || !isAt(current.work, work as Progress)) return { operation: current };
      const { state, audit } = (await advance(transaction)) ?? {};
      return { operation: state ? updateOperation(transaction, current, state) : current, audit };
    },
  });
}
