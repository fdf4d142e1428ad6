/** What a server does between calls: it runs jobs, and keeps an eye on its database. */

import type { Logger } from "pino";
import { countBacklog, type JobKind, JobRunner } from "../store/jobs/runner.js";
import type { JobRow } from "../store/rows/layout.js";
import type { Store } from "../store/store.js";
import type { Metrics } from "./metrics.js";

const WATCH_INTERVAL_MS = 500;

export class Background {
  private readonly runners: Pick<JobRunner<JobRow>, "wake" | "stop">[] = [];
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

  run<Job extends JobRow>(kind: JobKind<Job>): void {
    const onError = (error: unknown): void =>
      this.log.warn({ error }, "A job failed, and will be tried again");
    this.runners.push(new JobRunner(this.store, kind, onError));
  }

  wake(): void {
    for (const runner of this.runners) runner.wake();
  }

  /** A job can be resumed anywhere, so the store may be closed under it. */
  async stop(): Promise<void> {
    clearInterval(this.watch);
    await Promise.all(this.runners.map((runner) => runner.stop()));
  }

  private logReachability(): void {
    const { trouble } = this.store.database;
    if (trouble === this.lastTrouble) return;
    this.lastTrouble = trouble;
    if (trouble) this.log.warn({ why: trouble }, "The database cannot be reached");
    else this.log.info("The database is reachable again");
  }
}
