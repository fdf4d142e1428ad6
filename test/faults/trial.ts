/** A run under load: faults strike one after another, and then everything is checked. */

import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFailed, onTestFinished } from "vitest";
import { expectAllHeard, expectEachWriteOnce, expectStateFromHistory } from "./accounting.js";
import { readEveryTree } from "./clients/final-read.js";
import { type Call, isWrite, now, OPEN_CODES } from "./clients/history.js";
import { TEAM_SIZE, Workload } from "./clients/workload.js";
import type { Cluster } from "./cluster/cluster.js";
import type { Endpoint } from "./cluster/instance.js";
import { startProbe } from "./cluster/probe.js";
import type { Errand } from "./errands/errand.js";
import { keepEvidence } from "./evidence.js";
import { checkHistory } from "./linearizability.js";
import { report, type Strike, seconds } from "./report.js";
import { settings } from "./settings.js";
import { type FaultName, faults } from "./strikes/index.js";

/** The errands get up to this much of a start, so that a fault meets any of their steps. */
const HEAD_START_MS = 400;

export class Trial {
  readonly workload: Workload;
  private readonly began = now();
  private readonly strikes: Strike[] = [];
  private readonly outcomes: string[] = [];
  private finalReads: Call[] = [];

  constructor(private readonly cluster: Cluster) {
    this.workload = new Workload(cluster.instances, settings.teams * TEAM_SIZE);
    onTestFinished(() => this.workload.stop());
    onTestFailed(() => keepEvidence(cluster, this.history, this.strikes), 5 * 60_000);
  }

  async strike(kind: FaultName, errands: Errand[] = []) {
    const { cluster, workload } = this;
    const prepared = await workload.restDuring(Promise.all(errands.map((one) => one(cluster))));
    await workload.progress();
    for (const { arm } of prepared) await arm?.();

    let underWay = prepared.length;
    const running = Promise.allSettled(prepared.map(({ run }) => run().finally(() => underWay--)));
    await sleep(Math.random() * HEAD_START_MS);
    this.outcomes.push(...Array(underWay).fill("errands under way at a fault"));
    const start = now();
    const round = this.strikes.filter((strike) => strike.kind === kind).length;
    const stopProbe = startProbe(cluster.set.members);
    onTestFinished(() => void stopProbe());
    await faults[kind]({ ...cluster, workload, round });
    await cluster.set.whole();
    await workload.progress();
    this.strikes.push({ kind, start, end: now(), writable: stopProbe() });

    for (const result of await running) if (result.status === "rejected") throw result.reason;
    for (const outcomes of await Promise.all(prepared.map(({ verify }) => verify()))) {
      this.outcomes.push("errands verified", ...(outcomes ?? []));
    }
    const elapsed = seconds(now() - this.began);
    process.stderr.write(`${elapsed}, ${workload.history.length} calls: survived "${kind}"\n`);
  }

  /** The history has the calls from `recordedSince` on; absent, it has everything. */
  async finish(recordedSince?: number) {
    const { cluster, workload } = this;
    await workload.succeedAtEverything();
    await workload.stop();
    const stopped = now();
    const endpoint = cluster.instances[0].endpoint as Endpoint;
    this.finalReads = await readEveryTree(endpoint, workload.history);
    const file = cluster.instances[0].program.env?.FAULT_HEARD;
    const heard = file ? await expectAllHeard(cluster, file) : "no listener";
    const { trees, illegal, undecided } = await checkHistory(this.history);
    console.log(
      report(workload.history, this.strikes, this.outcomes, {
        "calls of the final read": this.finalReads.length,
        trees: `${trees}, ${illegal.length} not linearizable, ${undecided.length} undecided`,
        "changes heard": heard,
        "time under load": seconds(stopped - this.began),
        "time to read and check": seconds(now() - stopped),
      }),
    );

    expect.soft({ illegal, undecided }).toEqual({ illegal: [], undecided: [] });
    const isUnexpected = ({ answer, code }: Call) => !answer && !OPEN_CODES.includes(code);
    expect.soft(this.history.filter(isUnexpected)).toEqual([]);
    expect.soft(cluster.instances.flatMap(({ errors }) => errors)).toEqual([]);
    const succeeded = workload.history.filter(({ code }) => code === "OK");
    const writes = succeeded.filter(({ request }) => isWrite(request));
    expect.soft(writes.length / succeeded.length).toBeGreaterThanOrEqual(1 / 3);
    await expectEachWriteOnce(
      cluster,
      workload.history.filter(({ start }) => start >= (recordedSince ?? 0)),
    );
    if (recordedSince === undefined) await expectStateFromHistory(cluster);
    const check = await cluster.command("check");
    expect(check).toMatchObject({ code: 0, stdout: "Every invariant holds.\n" });
  }

  private get history() {
    return [...this.workload.history, ...this.finalReads];
  }
}
