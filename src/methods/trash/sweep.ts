/**
 * A sweep does one thing to every deletion that matches, parents first and a chunk at a time.
 * Each chunk is committed with the progress that it made, so any instance can go on from there.
 */

import type { Message } from "../../aep/fields.js";
import type { Caller } from "../../call/access.js";
import { Lookup } from "../../call/lookup.js";
import type { Service } from "../../call/service.js";
import {
  type Budget,
  type Need,
  type OperationState,
  trash,
  type View,
} from "../../store/index.js";
import type { Writer } from "../../write/writer.js";
import { storedMessage } from "../operations.js";
import { requireSameRoot } from "./sponsor.js";
import { type Progress, type Task, trashNamed } from "./task.js";

const CHUNK_BYTES = 2 * 1024 * 1024;
const PREVIEW_ROWS = 4000;
/** A hook may take any time, so a chunk with one is small, and ends early after this long. */
const HOOKED = { rows: 50, ms: 1000 };

/** The next chunk. It gives undefined, and changes nothing, if it has to be looked for again. */
export interface Step<P> {
  needs: Need[];
  run(writer: Writer): Promise<P | undefined>;
}

export const noChange = <P>(next: P): Step<P> => ({ needs: [], run: async () => next });

export class Sweep<P extends Progress> {
  constructor(
    private readonly service: Service,
    private readonly task: Task<P>,
    private readonly caller: Caller,
  ) {}

  /** Fixes `as_of`, counts the matches, and starts at the first resource that has any. */
  begin(budget: Budget, uncounted: P): Promise<P> {
    const { api, store } = this.service;
    const count = this.task.onePerId ? trash.countKeys : trash.countEntries;
    return store.scan(budget, async (view) => {
      const now = await trash.momentOf(view);
      const as_of = uncounted.as_of && uncounted.as_of < now ? uncounted.as_of : now;
      const selection = await this.select(view, { ...uncounted, as_of });
      const singulars: string[] = [];
      let total_count = 0;
      for (const resource of api.resources) {
        const matches = await count(selection, resource);
        if (matches > 0) singulars.push(resource.singular);
        total_count += matches;
      }
      const [resource = uncounted.resource, ...later] = singulars;
      return { ...uncounted, as_of, resource, later, total_count, done: total_count === 0 };
    });
  }

  /** Counts the next chunk, and changes nothing. */
  foresee(budget: Budget, progress: P): Promise<P> {
    return this.onNextChunk(budget, progress, (selection, entries, end) =>
      this.task.foresee(selection, entries, movedTo(progress, end, entries.length)),
    );
  }

  /** Finds the next chunk. The transaction that runs the step has to record its progress. */
  async nextStep(budget: Budget, progress: P): Promise<Step<P>> {
    if (progress.done) return noChange(progress);
    if (progress.dry) return noChange(await this.foresee(budget, progress));
    const parts = await this.onNextChunk(budget, progress, async (selection, entries, end) => {
      const isSplit = this.isHooked(progress) && entries.length > 0;
      const slices = isSplit ? entries.map((entry) => [entry]) : [entries];
      const changes = [];
      for (const slice of slices) {
        const position = slice === slices.at(-1) ? end : this.positionAfter(slice.at(-1)?.row);
        const change = await this.task.change(selection, slice, progress);
        changes.push({ change, position, count: slice.length });
      }
      return changes;
    });
    return {
      needs: parts.flatMap(({ change }) => change.needs),
      async run(writer) {
        // An operator may have deleted the tenant since the scan.
        await requireSameRoot(writer.lookup, progress.sponsor);
        const until = performance.now() + HOOKED.ms;
        let next: P | undefined = progress;
        for (const { change, position, count } of parts) {
          next = await change.run(writer, movedTo(next, position, count));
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

  private async select(view: View, progress: P): Promise<trash.Selection> {
    const { as_of, deleted_by, sponsor } = progress;
    const lookup = new Lookup(this.service, this.caller, view);
    await requireSameRoot(lookup, sponsor);
    const selection = await this.task.select(lookup, progress);
    return as_of ? trash.asOf(selection, as_of) : trash.deletedBy(selection, deleted_by);
  }

  private isHooked({ resource }: P): boolean {
    return this.service.definition.rules?.[resource]?.beforeWrite !== undefined;
  }

  private positionAfter(row: trash.Entry["row"] | undefined): Position {
    return { after: row?._key, after_id: this.task.onePerId ? undefined : row?._id };
  }

  private onNextChunk<T>(
    budget: Budget,
    progress: P,
    use: (selection: trash.Selection, entries: trash.Entry[], end: Position) => Promise<T>,
  ): Promise<T> {
    return this.service.store.scan(budget, async (view) => {
      const selection = await this.select(view, progress);
      const { entries, last } = await this.nextChunk(selection, progress);
      const { later = [] } = progress;
      const [resource = progress.resource, ...rest] = later;
      const nextResource = last ? {} : { resource, later: rest, done: later.length === 0 };
      return use(selection, entries, { ...this.positionAfter(last), ...nextResource });
    });
  }

  private async nextChunk(selection: trash.Selection, progress: P) {
    const { chunkRows, onePerId } = this.task;
    const { after, after_id } = progress;
    const size = this.isHooked(progress) ? Math.min(chunkRows, HOOKED.rows) : chunkRows;
    const current = trashNamed(this.service, progress.resource).resource;
    const { entries, last } = await trash.nextChunk(selection, current, {
      after: after === undefined ? undefined : [after, ...(after_id ? [after_id] : [])],
      total: progress.total_count,
      ...(progress.dry ? { size: PREVIEW_ROWS } : { size, maxBytes: CHUNK_BYTES }),
    });
    const isFirstOfKey = ({ row }: trash.Entry, index: number) =>
      row._key !== entries[index - 1]?.row._key;
    return { entries: onePerId ? entries.filter(isFirstOfKey) : entries, last };
  }
}

type Position = Partial<Pick<Progress, "after" | "after_id" | "resource" | "later" | "done">>;

const movedTo = <P extends Progress>(progress: P, position: Position, count: number): P => ({
  ...progress,
  ...position,
  processed_count: (progress.processed_count ?? 0) + count,
});
