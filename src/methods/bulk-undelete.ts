/** Bulk undelete: a small one is done within its call, and a large one goes on as a job. */

import { ApiError } from "../aep/api-error.js";
import { UNTAGGED } from "../aep/preconditions.js";
import { invalidField } from "../aep/request-errors.js";
import type { Call, Handler } from "../call/call.js";
import type { Service } from "../call/service.js";
import { type Decide, write } from "../call/write.js";
import type { Collection } from "../model/resources.js";
import {
  findOperation,
  type JobKind,
  type JobRow,
  type Need,
  operationNeed,
  startOperation,
  stepBudget,
  updateOperation,
  type View,
} from "../store/index.js";
import { failedWith, presentOperation } from "./operations.js";
import { needsOf, type Progress, Recovery, stateOf } from "./recovery.js";

interface Plan {
  needs: Need[];
  decide: Decide;
}

export function bulkUndelete(service: Service, collection: Collection): Handler {
  const { api, store } = service;
  const recovery = new Recovery(service, collection);

  async function preview(call: Call, start: Progress): Promise<Progress> {
    let progress = start;
    while (!progress.done) {
      const [before, chunk] = [progress, await recovery.nextChunk(call, progress)];
      const run = (view: View) => recovery.judge(view, before, chunk);
      progress = (await store.read(call, { needs: needsOf(chunk), run })).next;
    }
    return progress;
  }

  async function plan(call: Call, uncounted: Progress): Promise<Plan> {
    const start = { ...uncounted, total_count: await recovery.countMatches(call, uncounted) };
    if (call.flag("validateOnly")) {
      const response = presentOperation(api, stateOf(await preview(call, start)));
      return { needs: [], decide: async () => ({ response, etag: UNTAGGED }) };
    }
    const chunk = await recovery.nextChunk(call, start);
    return {
      needs: needsOf(chunk),
      async decide(transaction) {
        const { state, audit } = await recovery.restore(transaction, start, chunk);
        const operation = startOperation(
          transaction,
          { owner: call.caller.id, trash: true },
          state,
        );
        return { response: presentOperation(api, operation), etag: UNTAGGED, audit };
      },
    };
  }

  return async (call) => {
    if (call.text("filter").trim() === "") {
      throw invalidField("filter", 'is required; "true" restores everything');
    }
    const start: Progress = {
      resource: collection.resource.singular,
      parent: call.text("parent"),
      filter: call.text("filter"),
      request_id: call.requestId,
      deleted_by: store.now(),
      done: false,
      total_count: 0,
      restored_count: 0,
      conflict_count: 0,
      conflicts: [],
    };
    const { needs, decide } = await plan(call, start).catch(refuseInWrite);
    return write(service, call, needs, decide);
  };
}

/** The scans come before the write, but a replay must get its first answer whatever they find. */
function refuseInWrite(error: unknown): Plan {
  const refusal = keepIfFinal(error);
  return { needs: [], decide: () => Promise.reject(refusal) };
}

export function bulkUndeleteJobs(service: Service): JobKind<JobRow> {
  return {
    kind: "operation",
    batchSize: 1,
    async run(jobs, checkpoint) {
      for (const { _id } of jobs) while (await takeStep(service, _id)) await checkpoint();
    },
  };
}

/** Returns false once the operation has ended. */
async function takeStep(service: Service, id: string): Promise<boolean> {
  const { api, store } = service;
  const need = operationNeed(id);
  const operation = await store.read(stepBudget(), {
    needs: [need],
    run: (view) => findOperation(view, id),
  });
  if (!operation?.work) return false;
  const progress = operation.work as Progress;
  const collection = api.resources.find(({ singular }) => singular === progress.resource)?.deleted;
  if (!collection)
    throw new Error(`Cannot restore a ${progress.resource}: the API has no such trash`);
  const recovery = new Recovery(service, collection);
  const chunk = await recovery.nextChunk(stepBudget(), progress).catch(keepIfFinal);
  const audit = await store.write(stepBudget(), {
    needs: chunk instanceof ApiError ? [need] : [need, ...needsOf(chunk)],
    async run(transaction) {
      const current = await findOperation(transaction, id);
      // It was cancelled, or another instance has taken this step.
      if (!current?.work || current.work.after !== progress.after) return [];
      const step =
        chunk instanceof ApiError
          ? { state: failedWith(api, chunk), audit: [] }
          : await recovery.restore(transaction, progress, chunk);
      updateOperation(transaction, current, step.state);
      return step.audit;
    },
  });
  for (const event of audit) service.audit(event, operation.owner, progress.request_id);
  return true;
}

/** An error that another try would meet again, such as a deleted parent, ends the operation. */
function keepIfFinal(error: unknown): ApiError {
  if (error instanceof ApiError && error.code !== "UNAVAILABLE") return error;
  throw error;
}
