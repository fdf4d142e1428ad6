/**
 * A job that is to run at once, or when its lease ends, has a `due_time` by the clock of that
 * moment. If the clock then goes back, the job would wait for as long as the clock was ahead.
 */

import { JOB_KINDS, JOBS, type JobRow } from "../rows/layout.js";
import type { Store } from "../store.js";
import { NOT_AWAITING_EXPIRY } from "./runner.js";

/** Makes those due that are beyond `horizon`. Only a job that waits for an expiry belongs there. */
export async function recallStrandedJobs(store: Store, horizon: Date): Promise<void> {
  const stranded = {
    kind: { $in: JOB_KINDS },
    due_time: { $gt: horizon },
    $or: NOT_AWAITING_EXPIRY,
  };
  await store.database
    .table<JobRow>(JOBS)
    .updateMany(stranded, { $set: { due_time: store.now() } });
}
