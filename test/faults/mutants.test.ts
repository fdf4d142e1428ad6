/** Each check of the main run fails on a server that deserves it. */

import { expect, test } from "vitest";
import { TEAM_SIZE, Workload } from "./clients/workload.js";
import { useReplicaSet } from "./cluster/cluster.js";
import type { Instance } from "./cluster/instance.js";
import { expiry } from "./errands/expiry.js";
import { restore } from "./errands/sweeps.js";
import { checkHistory } from "./linearizability.js";
import { mutant } from "./mutants/index.js";
import { until } from "./until.js";

const startCluster = useReplicaSet();

async function illegalTrees(instances: Instance[], clients: number, calls: number) {
  const workload = new Workload(instances, clients);
  await workload.reach(calls).finally(() => workload.stop());
  return (await checkHistory(workload.history)).illegal;
}

test.for(["no-parent-write", "no-transaction", "late-erase", "named-once", "move-in-two"])(
  "the checker finds an anomaly in a server with %s",
  async (name) => {
    const { instances } = await startCluster(mutant(name, ["--max-batch", "1"]));
    // One client meets no race, so what many then find is not a mutant that is merely broken.
    expect(await illegalTrees(instances, 1, 150)).toEqual([]);
    let illegal: string[] = [];
    for (let round = 0; round < 60 && illegal.length === 0; round++) {
      illegal = await illegalTrees(instances, 4 * TEAM_SIZE, 1200);
    }
    expect(illegal).not.toEqual([]);
  },
);

test("a restore's counts are wrong if a crash can part a chunk from its progress", async () => {
  const cluster = await startCluster(mutant("progress-apart"));
  const { run } = await restore(cluster);
  const failing = expect(run()).rejects.toThrow(/the counts of a restore/);
  const books = (await cluster.set.primary()).client.db(cluster.database).collection("books");
  await until("a chunk of books", () => books.findOne());
  await Promise.all(cluster.instances.map((instance) => instance.kill()));
  await cluster.instances[0].start();
  await failing;
});

test("trees expire early on a server that trusts its own clock", async () => {
  const { arm, run } = await expiry(await startCluster(mutant("own-clock")));
  await arm?.();
  await expect(run()).rejects.toThrow(/expired early/);
});
