/** Reads and removes the deliveries of one listener. */

import { groupBy } from "../../aep/groups.js";
import { stepBudget } from "../jobs/runner.js";
import { DELIVERIES } from "../rows/layout.js";
import type { Store } from "../store.js";
import type { DeliveryRow } from "./delivery-row.js";
import { queueOf, rowsOf } from "./delivery-row.js";

const PAGE_ROWS = 500;
const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 5 * 60_000;

export type Waiting = DeliveryRow & { bytes: number };

/** The start of one tree's queue, as far as it can be delivered now. */
export interface Stretch {
  queue: string;
  rows: Waiting[];
  /** More of the queue may follow as soon as these are done. */
  mayGoOn: boolean;
}

export class Backlog {
  private after: string | undefined;

  constructor(
    private readonly store: Store,
    private readonly key: string,
  ) {}

  /** Goes round the queues, a page at a time, so that a long one holds up no other. */
  next(): Promise<{ stretches: Stretch[]; isRoundOver: boolean }> {
    return this.store.scan(stepBudget(), async ({ rows, now }) => {
      const range = { ...rowsOf(this.key), ...(this.after && { $gt: this.after }) };
      const { rows: page, isCut } = await rows.firstBatch<Waiting>(DELIVERIES, [
        { $match: { _id: range } },
        { $sort: { _id: 1 } },
        { $limit: PAGE_ROWS },
        { $set: { bytes: { $bsonSize: "$$ROOT" } } },
      ]);
      const awaited = { _id: { $in: page.flatMap(({ after }) => after ?? []) } };
      const projection = { _id: 1 };
      const gates =
        awaited._id.$in.length > 0 ? await rows.find(DELIVERIES, awaited, { projection }) : [];
      const closed = new Set<string | undefined>(gates.map(({ _id }) => _id));

      const last = isCut || page.length === PAGE_ROWS ? page.at(-1) : undefined;
      const stretches = [...groupBy(page, queueOf)].map(([queue, all]) => {
        const end = all.findIndex((row) => closed.has(row.after) || isResting(row, now));
        const ready = end < 0 ? all : all.slice(0, end);
        // One that has failed goes alone, so that a listener which hangs holds little memory.
        const taken = ready[0]?.failures ? ready.slice(0, 1) : ready;
        const isGate = taken.some(({ change, after }) => !change || after);
        const mayGoOn = isGate || taken.length < all.length || taken.at(-1) === last;
        return { queue, rows: taken, mayGoOn };
      });
      this.after = last && rowsOf(queueOf(last)).$lt;
      return { stretches: stretches.filter(({ rows }) => rows.length > 0), isRoundOver: !last };
    });
  }

  async remove(ids: string[]): Promise<void> {
    if (ids.length > 0) await this.table.deleteMany({ _id: { $in: ids } });
  }

  /** Each failure doubles the pause. It is stored, so that another instance keeps to it. */
  async postpone(rows: DeliveryRow[]): Promise<void> {
    for (const [failures, alike] of groupBy(rows, (row) => (row.failures ?? 0) + 1)) {
      const pauseMs = Math.min(FIRST_PAUSE_MS * 2 ** (failures - 1), LONGEST_PAUSE_MS);
      const $set = { failures, retry_time: new Date(this.store.now().getTime() + pauseMs) };
      await this.table.updateMany({ _id: { $in: alike.map(({ _id }) => _id) } }, { $set });
    }
  }

  count(): Promise<number> {
    return this.table.countDocuments({ _id: rowsOf(this.key) }, { maxTimeMS: 30_000 });
  }

  private get table() {
    return this.store.database.table<DeliveryRow>(DELIVERIES);
  }
}

/** A time too far ahead was set by a clock that has since gone back. */
function isResting({ retry_time }: DeliveryRow, now: Date): boolean {
  const left = (retry_time?.getTime() ?? 0) - now.getTime();
  return left > 0 && left <= 2 * LONGEST_PAUSE_MS;
}
