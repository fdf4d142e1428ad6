/** The main run. See docs/fault-tests.md. */

import { test } from "vitest";
import { useReplicaSet } from "./cluster/cluster.js";
import { expiry } from "./errands/expiry.js";
import { erase, extend, restore } from "./errands/sweeps.js";
import { settings } from "./settings.js";
import { type FaultName, faults } from "./strikes/index.js";
import { Trial } from "./trial.js";

const startCluster = useReplicaSet();

test("faults lose no acknowledged write, and every history is linearizable", {
  timeout: (10 + 3 * settings.faults) * 60_000 + 50 * settings.operations,
}, async () => {
  const trial = new Trial(await startCluster());
  const kinds = Object.keys(faults) as FaultName[];
  for (let index = 0; index < settings.faults; index++) {
    await trial.workload.reach((settings.operations * (index + 1)) / (settings.faults + 1));
    await trial.strike(kinds[index % kinds.length] as FaultName, [restore, extend, erase, expiry]);
  }
  await trial.workload.reach(settings.operations);
  await trial.finish();
});
