/** What a server does between calls: it runs jobs, and keeps an eye on its database. */

import type { Logger } from "pino";
import type { Service } from "../call/service.js";
import { sweepJobs } from "../methods/trash/jobs.js";
import { type Expiry, eraseJobs } from "../store/jobs/erase.js";
import { Loop } from "../store/jobs/loop.js";
import { countBacklog, type JobKind, runDueJobs } from "../store/jobs/runner.js";
import { Scheduler } from "../store/jobs/schedule.js";
import type { JobRow } from "../store/rows/layout.js";
import type { Store } from "../store/store.js";
import type { Metrics } from "./metrics.js";

const WATCH_INTERVAL_MS = 500;

export class Background {
  private readonly loops: Loop[] = [];
  private readonly watch = setInterval(() => this.logReachability(), WATCH_INTERVAL_MS);
  private lastTrouble: string | undefined;

  constructor(
    private readonly store: Store,
    metrics: Metrics,
    private readonly log: Logger,
  ) {
    metrics.gauge("database_up", "1 while the database is reachable.", () =>
      Number(store.reachable),
    );
    metrics.gauge("job_backlog", "Background jobs that are due or under way.", () =>
      store.reachable ? countBacklog(store).catch(() => Number.NaN) : Number.NaN,
    );
  }

  start(service: Service): void {
    const { store } = this;
    const { resources } = service.api;
    const onExpiry = (expiry: Expiry): void =>
      service.audit({ action: "expire", ...expiry }, "", "");
    for (const kind of eraseJobs(store, resources, onExpiry)) this.runJobs(kind);
    for (const kind of sweepJobs(service)) this.runJobs(kind);
    const scheduler = new Scheduler(store, resources);
    this.repeat(() => scheduler.step());
  }

  private runJobs<Job extends JobRow>(kind: JobKind<Job>): void {
    this.repeat((stopping) => runDueJobs(this.store, kind, stopping));
  }

  /** `step` returns whether it found work. */
  private repeat(step: (stopping: AbortSignal) => Promise<boolean>): void {
    const onError = (error: unknown): void =>
      this.log.warn({ error }, "A job failed, and will be tried again");
    this.loops.push(new Loop(async (stopping) => this.store.reachable && step(stopping), onError));
  }

  wake(): void {
    for (const loop of this.loops) loop.wake();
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
