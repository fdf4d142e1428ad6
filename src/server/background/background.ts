/** What a server does between calls: it runs jobs, and keeps an eye on its database. */

import type { Logger } from "pino";
import { DAY_MS } from "../../aep/duration.js";
import type { Service } from "../../call/service.js";
import { sweepJobs } from "../../methods/sweep/jobs.js";
import type { Resource } from "../../model/resources.js";
import { Trimmer } from "../../store/history/forget.js";
import { eraseJobs } from "../../store/jobs/erase.js";
import { countExpiring } from "../../store/jobs/expiring.js";
import type { Expiry } from "../../store/jobs/expiry.js";
import { Loop } from "../../store/jobs/loop.js";
import { countBacklog, isAnyDue, type JobKind, runDueJobs } from "../../store/jobs/runner.js";
import { Scheduler } from "../../store/jobs/schedule.js";
import type { JobRow } from "../../store/rows/layout.js";
import type { Store } from "../../store/store.js";
import { costlyReading } from "../costly-reading.js";
import type { Metrics } from "../metrics.js";

const WATCH_INTERVAL_MS = 500;
/** A lane is woken when a job is due, so its own polls are only a safety net. */
const LANE_PAUSE_MS = 60_000;

export class Background {
  private readonly loops: Loop[] = [];
  private readonly endings: (() => Promise<void>)[] = [];
  private readonly watch = setInterval(() => this.logReachability(), WATCH_INTERVAL_MS);
  private lastTrouble: string | undefined;

  constructor(
    private readonly store: Store,
    private readonly resources: readonly Resource[],
    metrics: Metrics,
    private readonly log: Logger,
  ) {
    metrics.gauge("database_up", "1 while the database is reachable.", () =>
      Number(store.reachable),
    );
    metrics.gauge("job_backlog", "Background jobs that are due or under way.", () =>
      store.reachable ? countBacklog(store).catch(() => Number.NaN) : Number.NaN,
    );
    const expiring = costlyReading(async () =>
      store.reachable ? countExpiring(store, resources, DAY_MS) : undefined,
    );
    const byType = (count: "deletions" | "children") => async () =>
      (await expiring())?.map((one) => [one.resource.live.typeName, one[count]] as const) ?? [];
    metrics.gaugeBy(
      "type",
      "trash_expiring_resources",
      "Deletions that expire within a day.",
      byType("deletions"),
    );
    metrics.gaugeBy(
      "type",
      "trash_expiring_children",
      "Live resources directly under the deletions that expire within a day.",
      byType("children"),
    );
  }

  start(service: Service): void {
    const { store, resources } = this;
    const onExpiry = (expiry: Expiry): void =>
      service.audit({ action: "expire", ...expiry }, { caller: "", request_id: "" });
    const lanes = [
      ...eraseJobs(store, resources, onExpiry).map((kind) => this.runJobs(kind)),
      ...sweepJobs(service).map((kind) => this.runJobs(kind)),
    ];
    // One query for all the lanes, since polling is most of what an idle server does.
    this.repeat(WATCH_INTERVAL_MS, async () => {
      if (await isAnyDue(store)) for (const lane of lanes) lane.wake();
      return false;
    });
    const scheduler = new Scheduler(store, resources);
    this.repeat(WATCH_INTERVAL_MS, () => scheduler.step());
    const trimmer = new Trimmer(store, resources);
    this.repeat(WATCH_INTERVAL_MS, () => trimmer.step());
  }

  private runJobs<Job extends JobRow>(kind: JobKind<Job>): Loop {
    return this.repeat(LANE_PAUSE_MS, (stopping) => runDueJobs(this.store, kind, stopping));
  }

  /** `step` returns whether to take the next one at once. */
  repeat(
    pauseMs: number,
    step: (stopping: AbortSignal) => Promise<boolean>,
    afterLast?: () => Promise<void>,
  ): Loop {
    const loop = new Loop(
      pauseMs,
      async (stopping) => this.store.reachable && step(stopping),
      (error) => this.log.warn({ error }, "A job failed, and will be tried again"),
    );
    this.loops.push(loop);
    if (afterLast) this.endings.push(() => loop.stop().then(afterLast));
    return loop;
  }

  wake(): void {
    for (const loop of this.loops) loop.wake();
  }

  /** Ends the loops that have something to store first. */
  async windDown(): Promise<void> {
    await Promise.allSettled(this.endings.map((end) => end()));
  }

  /** A job can be resumed anywhere, so the store may be closed under it. */
  async stop(): Promise<void> {
    clearInterval(this.watch);
    await Promise.all(this.loops.map((loop) => loop.stop()));
  }

  private logReachability(): void {
    const { trouble } = this.store.database;
    if (trouble === this.lastTrouble) return;
    this.lastTrouble = trouble;
    if (trouble) this.log.warn({ why: trouble }, "The database cannot be reached");
    else this.log.info("The database is reachable again");
  }
}
