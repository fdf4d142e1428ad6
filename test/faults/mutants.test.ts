/** Each check of the main run fails on a server that deserves it. */

import { expect, test, vi } from "vitest";
import { PATIENTLY } from "../support/time.js";
import { expectAllHeard, expectEachWriteOnce } from "./accounting.js";
import { TEAM_SIZE, Workload } from "./clients/workload.js";
import { useReplicaSet } from "./cluster/cluster.js";
import type { Instance } from "./cluster/instance.js";
import { transfer, unique } from "./errands/accounts.js";
import { expiry } from "./errands/expiry.js";
import { restore } from "./errands/sweeps.js";
import { undo } from "./errands/undo.js";
import { checkHistory } from "./linearizability.js";
import { mutant } from "./mutants/index.js";
import { product } from "./product/index.js";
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

const startProductWith = async (name: string) => startCluster(await product(mutant(name).script));

test.for([
  ["blind-undo", undo, /the counts of an undo/],
  ["no-value-claim", unique, /the losers of a unique value/],
  ["tree-by-tree", transfer, /the balances after transfers/],
] as const)("an errand fails on a server with %s", async ([name, errand, why]) => {
  const cluster = await startProductWith(name);
  async function repeat() {
    for (let round = 0; round < 20; round++) {
      const { run, verify } = await errand(cluster);
      await run().then(verify);
    }
  }
  await expect(repeat()).rejects.toThrow(why);
});

test.for([
  [
    "late-history",
    (cluster, calls) => expectEachWriteOnce(cluster, calls),
    /the history has wrong/,
  ],
  [
    "from-memory",
    (cluster) => expectAllHeard(cluster, cluster.instances[0].program.env.FAULT_HEARD),
    /not heard/,
  ],
] as const)(
  "a crash loses acknowledged changes on a server with %s",
  async ([name, check, why]) => {
    const cluster = await startProductWith(name);
    const [victim] = cluster.instances;
    const peaceful = new Workload([victim], 1);
    await peaceful.reach(40).finally(() => peaceful.stop());
    await vi.waitFor(() => check(cluster, peaceful.history), PATIENTLY);

    const workload = new Workload([victim], TEAM_SIZE);
    await workload.reach(100);
    await victim.kill();
    await workload.stop();
    await expect(check(cluster, workload.history)).rejects.toThrow(why);
  },
);
