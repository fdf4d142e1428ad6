/** Runs a batch of reads on one snapshot. */

import { isStoreFailure } from "../rows/refusal.js";
import type { Need, View } from "../rows/view.js";

/** One call's share of a batch. `run` may be run again, so it must have no effects of its own. */
export interface Task<On extends View, Result = unknown> {
  needs: readonly Need[];
  run(view: On): Promise<Result>;
}

export type Outcome = PromiseSettledResult<unknown>;

/** A failure of the database is thrown, since it is the whole batch's. */
export async function outcomeOf<On extends View>(task: Task<On>, view: On): Promise<Outcome> {
  try {
    return { status: "fulfilled", value: await task.run(view) };
  } catch (reason) {
    if (isStoreFailure(reason)) throw reason;
    return { status: "rejected", reason };
  }
}

export async function runReads(view: View, tasks: readonly Task<View>[]): Promise<Outcome[]> {
  await view.prefetch(tasks.flatMap((task) => task.needs));
  const outcomes: Outcome[] = [];
  for (const task of tasks) outcomes.push(await outcomeOf(task, view));
  return outcomes;
}

/** For reads whose result is a function: once all have run, each gives what its function does. */
export async function runInTwoSteps(view: View, tasks: readonly Task<View>[]): Promise<Outcome[]> {
  const finishing = (await runReads(view, tasks)).map((first) => ({
    needs: [],
    run: () =>
      first.status === "fulfilled"
        ? (first.value as () => Promise<unknown>)()
        : Promise.reject(first.reason),
  }));
  return runReads(view, finishing);
}
