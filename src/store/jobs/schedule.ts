/**
 * A deletion with nothing under it is stored without a job, which spares Delete and Undelete a
 * round trip. This gives it one shortly before it expires, so that its expiry is audited like any
 * other. If no server runs by then, the TTL index removes the row, and nothing is left.
 */

import { takeWithin } from "../../aep/limits.js";
import type { Resource } from "../../model/resources.js";
import { type DeletedRow, tableOf } from "../rows/layout.js";
import { SCHEDULED_AHEAD_MS } from "../rows/transaction.js";
import type { Store } from "../store.js";
import { sitesOf } from "./expiry.js";
import { stepBudget } from "./runner.js";
import { recallStrandedJobs } from "./stranded.js";

const INTERVAL_MS = 60_000;
const CHUNK_ROWS = 200;
const CHUNK_BYTES = 2 * 1024 * 1024;

type Found = Pick<DeletedRow, "_id" | "expire_time"> & { bytes: number };

export class Scheduler {
  /** Every deletion that expires before its table's time has a job. */
  private readonly reached = new Map<string, Date>();

  constructor(
    private readonly store: Store,
    private readonly resources: readonly Resource[],
    private readonly aheadMs = SCHEDULED_AHEAD_MS,
  ) {}

  /** Returns whether there may be more to do. */
  async step(): Promise<boolean> {
    const horizon = new Date(this.store.now().getTime() + this.aheadMs);
    await this.startOverIfAhead(horizon);
    let hasMore = false;
    for (const resource of this.resources) {
      if (!resource.deleted) continue;
      const table = tableOf(resource.deleted);
      const from = this.reached.get(table) ?? new Date(0);
      if (horizon.getTime() - from.getTime() < INTERVAL_MS) continue;
      const chunk = await this.find(table, from, horizon);
      if (chunk.length > 0) await this.schedule(resource, table, chunk);
      this.reached.set(table, chunk.at(-1)?.expire_time ?? horizon);
      hasMore ||= chunk.length > 0;
    }
    return hasMore;
  }

  /** Once the clock has gone back, new deletions expire before the times that were reached. */
  private async startOverIfAhead(horizon: Date): Promise<void> {
    const furthest = Math.max(...[...this.reached.values()].map(Number));
    if (furthest - horizon.getTime() < INTERVAL_MS) return;
    await recallStrandedJobs(this.store, horizon);
    this.reached.clear();
  }

  private async find(table: string, from: Date, horizon: Date): Promise<Found[]> {
    const pipeline = [
      { $match: { expire_time: { $gte: from, $lte: horizon }, _unscheduled: true } },
      { $sort: { expire_time: 1 } },
      { $limit: CHUNK_ROWS },
      { $project: { expire_time: 1, bytes: { $bsonSize: "$$ROOT" } } },
    ];
    const found = await this.store.scan(stepBudget(), ({ rows }) =>
      rows.aggregate<Found>(table, pipeline),
    );
    return takeWithin(CHUNK_BYTES, found, ({ bytes }) => bytes);
  }

  private schedule(resource: Resource, table: string, chunk: Found[]): Promise<void> {
    return this.store.write(stepBudget(), {
      needs: chunk.map(({ _id: id }) => ({ table, id })),
      async run(transaction) {
        const deletions = chunk
          .flatMap(({ _id }) => transaction.rows.peek<DeletedRow>(table, _id) ?? [])
          .filter(({ _unscheduled }) => _unscheduled);
        const sites = await sitesOf(transaction, resource, deletions);
        for (const one of deletions) transaction.schedule(resource, one, sites.get(one.uid));
      },
    });
  }
}
