/** The main run. See docs/project/fault-tests.md. */

import { test } from "vitest";
import { useReplicaSet } from "./cluster/cluster.js";
import { transfer, unique } from "./errands/accounts.js";
import { expiry } from "./errands/expiry.js";
import { erase, extend, restore } from "./errands/sweeps.js";
import { undo } from "./errands/undo.js";
import { product } from "./product/index.js";
import { settings } from "./settings.js";
import { type FaultName, faults } from "./strikes/index.js";
import { Trial } from "./trial.js";

const LARGE = [restore, extend, erase, undo];

/** The large ones take turns, and each meets every kind of fault within two rounds of them. */
function errandsAt(index: number) {
  const turn = index + Math.floor(index / Object.keys(faults).length);
  return [...LARGE.filter((_, at) => (at + turn) % 2 === 0), expiry, unique, transfer];
}

const startCluster = useReplicaSet();

test("faults lose no acknowledged write, and every history is linearizable", {
  timeout: (10 + 3 * settings.faults) * 60_000 + 50 * settings.operations,
}, async () => {
  const trial = new Trial(await startCluster(await product()));
  const kinds = Object.keys(faults) as FaultName[];
  for (let index = 0; index < settings.faults; index++) {
    await trial.workload.reach((settings.operations * (index + 1)) / (settings.faults + 1));
    await trial.strike(kinds[index % kinds.length] as FaultName, errandsAt(index));
  }
  await trial.workload.reach(settings.operations);
  await trial.finish();
});
