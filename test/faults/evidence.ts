/** Keeps what it takes to understand a failed run, after the sandbox has gone. */

import { copyFile, mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { Call } from "./clients/history.js";
import type { Cluster } from "./cluster/cluster.js";
import { checkHistory } from "./linearizability.js";
import type { Strike } from "./report.js";

export async function keepEvidence(
  { set, instances }: Cluster,
  history: Call[],
  strikes: Strike[],
) {
  const folder = await mkdtemp(join(tmpdir(), "bookstore-evidence-"));
  console.error(`The history, the logs and a drawing of each anomaly are in ${folder}`);
  await Promise.all([
    writeFile(join(folder, "history.json"), JSON.stringify(history)),
    writeFile(join(folder, "faults.json"), JSON.stringify(strikes)),
    ...instances.map(({ log }, index) => writeFile(join(folder, `server-${index}.log`), log)),
    ...set.members.map(({ log }) => copyFile(log, join(folder, basename(log)))),
  ]);
  await checkHistory(history, { drawings: folder, timeout: "5s" });
}
