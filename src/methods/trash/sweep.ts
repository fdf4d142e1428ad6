/**
 * A sweep does one thing to every deletion that matches, parents first and a chunk at a time.
 * Each chunk is committed with the progress that it made, so any instance can go on from there.
 */

import type { Message } from "../../aep/fields.js";
import type { AuditEvent } from "../../call/audit.js";
import type { Lookup } from "../../call/lookup.js";
import type { Service } from "../../call/service.js";
import type { Collection } from "../../model/resources.js";
import {
  type Budget,
  type Need,
  type OperationState,
  type Transaction,
  trash,
  type View,
} from "../../store/index.js";
import { storedMessage } from "../operations.js";
import { parseTrashFilter } from "./filter.js";
import { lookupFor, type Sponsor } from "./sponsor.js";

/** How far a sweep has come. It is stored with its operation. */
export type Progress = {
  /** Absent for a bulk undelete. */
  task?: "restore" | "extend" | "erase";
  filter: string;
  request_id: string;
  trace_id?: string | undefined;
  tenant?: Sponsor | undefined;
  /** Deletions made after this moment are left alone, so that the work has an end. */
  as_of?: string | undefined;
  /** When it began. Releases before 0.3 store no `as_of`, and go by this instead. */
  deleted_by: Date;
  /** It only counts. */
  dry?: boolean;
  /** The singular of the resource that it is at, and of those still to come. */
  resource: string;
  later?: string[];
  /** The key and the `_id` of the last deletion that was looked at. */
  after?: string | undefined;
  after_id?: string | undefined;
  done: boolean;
  total_count: number;
  processed_count?: number;
};

/** What a chunk came to. */
interface Outcome<P> {
  next: P;
  audit: AuditEvent[];
}

export interface Change<P> {
  needs: Need[];
  /** Gives undefined, and changes nothing, if the chunk has to be looked for again. */
  run(transaction: Transaction): Promise<Outcome<P> | undefined>;
}

/** One kind of sweep. `progress` is already past the chunk, and lacks only its counts. */
export interface Task<P extends Progress> {
  chunkRows: number;
  /** Passes over the older deletions of an ID without a word. */
  onePerId?: boolean;
  /** Whether its preview keeps state that cannot be stored, and so has to end within its call. */
  previewsInCall?: boolean;
  select(lookup: Lookup, progress: P): Promise<trash.Selection>;
  /** Counts as `change` would. */
  foresee(selection: trash.Selection, entries: trash.Entry[], progress: P): Promise<P>;
  change(
    selection: trash.Selection,
    entries: trash.Entry[],
    progress: P,
    caller: string,
  ): Promise<Change<P>>;
  /** The progress and the result, as their types' names in `undelete.v1` and their fields. */
  describe(progress: P): Record<"metadata" | "response", [type: string, fields: Message]>;
}

/** No more than one write can change without holding up its batch. */
export const CHUNK_ROWS = 500;
const CHUNK_BYTES = 2 * 1024 * 1024;
const PREVIEW_ROWS = 4000;

/** The protos may have changed since the progress was stored. */
export function trashNamed({ api }: Service, singular: string): Collection {
  const collection = api.resources.find((one) => one.singular === singular)?.deleted;
  if (!collection) throw new Error(`Cannot go on with a ${singular}: the API has no such trash`);
  return collection;
}

export function selectByFilter(
  { api }: Service,
  lookup: Lookup,
  progress: Progress,
  asBefore?: string,
): Promise<trash.Selection> {
  return lookup.trash(parseTrashFilter(api, progress.filter), asBefore);
}

/** The part of its metadata that every sweep of the Trash service has. */
export const commonMetadata = ({
  filter,
  dry = false,
  total_count,
  processed_count = 0,
}: Progress): Message => ({
  filter,
  validate_only: dry,
  total_count,
  processed_count,
});

export const noChange = <P>(next: P): Change<P> => ({
  needs: [],
  run: async () => ({ next, audit: [] }),
});

export class Sweep<P extends Progress> {
  constructor(
    private readonly service: Service,
    readonly task: Task<P>,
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
    return this.onNextChunk(budget, progress, (selection, entries, past) =>
      this.task.foresee(selection, entries, past),
    );
  }

  /** Finds the next chunk. The transaction that runs the change has to record its progress. */
  async nextChange(budget: Budget, progress: P, caller: string): Promise<Change<P>> {
    if (progress.done) return noChange(progress);
    if (progress.dry) return noChange(await this.foresee(budget, progress));
    const change = await this.onNextChunk(budget, progress, (selection, entries, past) =>
      this.task.change(selection, entries, past, caller),
    );
    return {
      needs: change.needs,
      run: async (transaction) => {
        // An operator may have deleted the tenant since the scan.
        await lookupFor(this.service, transaction, progress.tenant);
        return change.run(transaction);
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
    const { as_of, deleted_by, tenant } = progress;
    const selection = await this.task.select(await lookupFor(this.service, view, tenant), progress);
    return as_of ? trash.asOf(selection, as_of) : trash.deletedBy(selection, deleted_by);
  }

  private onNextChunk<T>(
    budget: Budget,
    progress: P,
    use: (selection: trash.Selection, entries: trash.Entry[], past: P) => Promise<T>,
  ): Promise<T> {
    return this.service.store.scan(budget, async (view) => {
      const selection = await this.select(view, progress);
      const { entries, past } = await this.nextChunk(selection, progress);
      return use(selection, entries, past);
    });
  }

  private async nextChunk(
    selection: trash.Selection,
    progress: P,
  ): Promise<{ entries: trash.Entry[]; past: P }> {
    const { chunkRows, onePerId } = this.task;
    const { after, after_id, later = [], processed_count = 0 } = progress;
    const current = trashNamed(this.service, progress.resource).resource;
    const found = await trash.nextChunk(selection, current, {
      after: after === undefined ? undefined : [after, ...(after_id ? [after_id] : [])],
      total: progress.total_count,
      ...(progress.dry ? { size: PREVIEW_ROWS } : { size: chunkRows, maxBytes: CHUNK_BYTES }),
    });
    const isFirstOfKey = ({ row }: trash.Entry, index: number) =>
      row._key !== found.entries[index - 1]?.row._key;
    const entries = onePerId ? found.entries.filter(isFirstOfKey) : found.entries;
    const past: P = {
      ...progress,
      after: found.last?._key,
      after_id: onePerId ? undefined : found.last?._id,
      processed_count: processed_count + entries.length,
    };
    if (found.last) return { entries, past };
    const [resource = progress.resource, ...rest] = later;
    return { entries, past: { ...past, resource, later: rest, done: later.length === 0 } };
  }
}
