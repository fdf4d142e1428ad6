/** One instance is stranded with a deposed primary, and reads while the other writes. */

import { expect, test } from "vitest";
import type { Call, Request } from "./clients/history.js";
import { record } from "./clients/transports.js";
import { type Cluster, useReplicaSet } from "./cluster/cluster.js";
import { across } from "./cluster/network.js";
import { checkHistory } from "./linearizability.js";
import { mutant } from "./mutants/index.js";
import { until } from "./until.js";

// So long that the old primary never notices.
const startCluster = useReplicaSet(120_000);

let rounds = 0;

/** Gives the last call, a read that began after the new primary had acknowledged a write. */
async function readAfterWrite({ set, instances }: Cluster) {
  const tree = `publisher-${rounds++}`;
  const history: Call[] = [];
  async function send(client: 0 | 1, request: Omit<Request, "ids">, timeoutMs = 30_000) {
    const sending = { tree, request: { ...request, ids: [tree] }, timeoutMs };
    history.push(await record(instances[client].endpoint, client, sending));
    return history.at(-1)?.code === "OK";
  }

  await until("a write", () => send(1, { kind: "apply", value: "old" }));
  await until("a read", () => send(0, { kind: "get" }));
  const { primary, others } = await set.roles();
  const heal = set.network.refuse(across([primary.party, instances[0].party]));
  await set.elect(others);
  await until("a write", () => send(1, { kind: "apply", value: "new" }));
  await send(0, { kind: "get" }, 1000);
  expect((await primary.hello())?.isWritablePrimary).toBe(true);
  heal();
  await set.whole();
  const { illegal } = await checkHistory(history);
  return { rows: history.at(-1)?.answer?.rows, isLinearizable: illegal.length === 0, tree };
}

test.for(["no-lease", "no-wait"])("the checker sees a stale read with %s", async (name) => {
  const cluster = await startCluster(mutant(name));
  // With only the wait taken out, the election has to be quicker than the lease.
  const stale = await until("a stale read", async () => {
    const read = await readAfterWrite(cluster);
    return read.rows && read;
  });
  expect(stale).toMatchObject({ rows: [`${stale.tree}=old`], isLinearizable: false });
});

test("the real server gives no answer instead", async () => {
  const cluster = await startCluster();
  for (let round = 0; round < 5; round++) {
    expect(await readAfterWrite(cluster)).toMatchObject({ rows: undefined, isLinearizable: true });
  }
});
