/**
 * A sweep does one thing to every deletion or change that matches, a chunk at a time.
 * Each chunk is committed with the progress that it made, so any instance can go on from there.
 */

import type { Message } from "../../aep/fields.js";
import type { Caller } from "../../call/access.js";
import { Lookup } from "../../call/lookup.js";
import type { Service } from "../../call/service.js";
import type { Budget, Need, OperationState, View } from "../../store/index.js";
import { momentOf } from "../../store/index.js";
import type { Writer } from "../../write/writer.js";
import { storedMessage } from "../operations.js";
import { requireSameRoot } from "./sponsor.js";
import type { Match, Part, Progress, Task } from "./task.js";
import { CHUNK_MS } from "./task.js";

const PREVIEW_ROWS = 4000;

/** The next chunk. It gives undefined, and changes nothing, if it has to be looked for again. */
export interface Step<P> {
  needs: Need[];
  isAlone?: boolean | undefined;
  run(writer: Writer): Promise<P | undefined>;
}

export const noChange = <P>(next: P): Step<P> => ({ needs: [], run: async () => next });

export class Sweep<P extends Progress> {
  constructor(
    private readonly service: Service,
    private readonly task: Task<P>,
    private readonly caller: Caller,
  ) {}

  /** Fixes `as_of`, and counts the matches. */
  begin(budget: Budget, uncounted: P): Promise<P> {
    return this.service.store.scan(budget, async (view) => {
      const now = await momentOf(view);
      const as_of = uncounted.as_of && uncounted.as_of < now ? uncounted.as_of : now;
      const progress = { ...uncounted, as_of };
      const counted = await this.task.source.count(await this.select(view, progress), progress);
      return { ...counted, done: counted.total_count === 0 };
    });
  }

  /** Counts the next chunk, and changes nothing. */
  foresee(budget: Budget, progress: P): Promise<P> {
    return this.onNextChunk(budget, progress, async (selection, parts) => {
      let next = progress;
      for (const part of parts) {
        next = await this.task.foresee(selection, part.items, movedPast(next, part));
      }
      return next;
    });
  }

  /** Finds the next chunk. The transaction that runs the step has to record its progress. */
  async nextStep(budget: Budget, progress: P): Promise<Step<P>> {
    if (progress.done) return noChange(progress);
    if (progress.dry) return noChange(await this.foresee(budget, progress));
    const planned = await this.onNextChunk(budget, progress, async (selection, parts) => {
      const changes = [];
      for (const part of parts) {
        changes.push({ part, change: await this.task.change(selection, part.items, progress) });
      }
      return changes;
    });
    return {
      needs: planned.flatMap(({ change }) => change.needs),
      isAlone: this.task.isAlone,
      async run(writer) {
        // An operator may have deleted the tenant since the scan.
        await requireSameRoot(writer.lookup, progress.sponsor);
        const until = performance.now() + CHUNK_MS;
        let next: P | undefined = progress;
        for (const { change, part } of planned) {
          next = await change.run(writer, movedPast(next, part));
          if (!next || performance.now() > until) break;
        }
        if (!next) writer.transaction.discard();
        return next;
      },
    };
  }

  stateOf(progress: P): OperationState {
    const { done } = progress;
    const { metadata, response } = this.task.describe(progress);
    const stored = ([type, fields]: [string, Message]) =>
      storedMessage(`undelete.v1.${type}`, fields);
    const result = done ? { response: stored(response) } : { work: progress };
    return { done, metadata: stored(metadata), ...result };
  }

  private async select(view: View, progress: P): Promise<unknown> {
    const lookup = new Lookup(this.service, this.caller, view);
    await requireSameRoot(lookup, progress.sponsor);
    return this.task.select(lookup, progress);
  }

  private onNextChunk<T>(
    budget: Budget,
    progress: P,
    use: (selection: unknown, parts: Part<Match>[]) => Promise<T>,
  ): Promise<T> {
    const { source, chunkRows } = this.task;
    return this.service.store.scan(budget, async (view) => {
      const selection = await this.select(view, progress);
      const size = progress.dry ? PREVIEW_ROWS : chunkRows;
      return use(selection, await source.nextChunk(selection, progress, size));
    });
  }
}

const movedPast = <P extends Progress>(progress: P, { items, end }: Part<Match>): P => ({
  ...progress,
  ...end,
  processed_count: (progress.processed_count ?? 0) + items.length,
});
