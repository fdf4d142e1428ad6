/** Random histories against the model. Set MODEL_SEED and MODEL_RUNS to search further. */

import fc from "fast-check";
import { afterAll, describe, test } from "vitest";
import { Deployment } from "../../support/driver/deployment.js";
import { PUBLISHER, STORE } from "../../support/driver/kinds.js";
import { newId } from "../../support/driver/paths.js";
import { expectErased } from "../../support/driver/trees.js";
import { choices } from "./choices.js";
import { Trial } from "./trial.js";

const seed = Number(process.env.MODEL_SEED ?? 301);
const numRuns = Number(process.env.MODEL_RUNS ?? 1);
const timeout = numRuns * 60_000;

/** No multiple of this is the retention, so no step falls on the very moment of an expiry. */
const DAYS_AT_A_TIME = 16;

const deployment = new Deployment();
const started = deployment.start();
afterAll(() => deployment.stop());

/** A step is the name of a method of `Trial`, and its argument. */
async function search(top, groups, length) {
  const step = fc.oneof(
    { weight: 12, arbitrary: fc.tuple(fc.constant("send"), groups) },
    { weight: 2, arbitrary: fc.tuple(fc.constant("retry"), fc.nat(1000)) },
    { weight: 1, arbitrary: fc.constant(["passDays", DAYS_AT_A_TIME]) },
  );
  const instance = await started;
  const mark = newId();
  const history = fc.array(step, { minLength: length, maxLength: length });
  const property = fc.asyncProperty(history, async (steps) => {
    const trial = new Trial(instance, top, mark);
    try {
      for (const [name, argument] of steps) await trial[name](argument);
      await trial.finish();
      await deployment.expectSound();
    } finally {
      await trial.purgeAll();
    }
  });
  // Shrinking would take minutes, and the failure already names the step that went wrong.
  await fc.assert(property, { seed, numRuns, unbiased: true, endOnFailure: true });
  await expectErased(instance.db, mark);
}

describe.for([PUBLISHER, STORE])("$name trees", (top) => {
  test("follow the model, one call at a time", { timeout }, () =>
    search(top, fc.tuple(choices(top)), 60),
  );

  // A sweep is a scan and then a write, so it promises no one place in the order.
  test("follow it in some order, when calls come at once and share a batch", { timeout }, () => {
    const choice = choices(top, {
      without: ["bulkUndelete", "restoreTrash", "extendTrash", "eraseTrash"],
    });
    return search(top, fc.tuple(choice, choice, choice, choice), 25);
  });
});
