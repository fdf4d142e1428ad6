/** The steps of a bulk undelete. Each restores a chunk and records that in one transaction. */

import { parseFilter } from "../aep/filter/check.js";
import { MAX_REPORTED_PATHS } from "../aep/limits.js";
import { THE_SERVER } from "../call/access.js";
import { Lookup } from "../call/lookup.js";
import type { AuditEvent, Service } from "../call/service.js";
import { type Collection, pathOf } from "../model/resources.js";
import {
  type Budget,
  countTrashMatches,
  type DeletedRow,
  deletedPathOf,
  type Need,
  type OperationState,
  type Place,
  scanTrash,
  type Transaction,
  type TrashChunk,
  type View,
} from "../store/index.js";
import { parseParent, scopeOf } from "./list.js";
import { storedMessage } from "./operations.js";
import { restored } from "./undelete.js";

/** A bulk undelete as far as it has come. Stored with its operation, so any instance can go on. */
export type Progress = {
  /** The singular of the resource. */
  resource: string;
  parent: string;
  filter: string;
  request_id: string;
  deleted_by: Date;
  /** The key of the last ID that was dealt with. */
  after?: string | undefined;
  done: boolean;
  total_count: number;
  restored_count: number;
  conflict_count: number;
  conflicts: { deleted_path: string; path: string }[];
};

export class Recovery {
  constructor(
    private readonly service: Service,
    private readonly collection: Collection,
  ) {}

  nextChunk(budget: Budget, progress: Progress): Promise<TrashChunk> {
    return this.service.store.scan(budget, async (view) =>
      scanTrash(view, ...(await this.scanOf(view, progress))),
    );
  }

  countMatches(budget: Budget, progress: Progress): Promise<number> {
    return this.service.store.scan(budget, async (view) =>
      countTrashMatches(view, ...(await this.scanOf(view, progress))),
    );
  }

  /** Sorts a chunk into what can be restored and what conflicts, and changes nothing. */
  async judge(view: View, progress: Progress, { matches, hasMore }: TrashChunk) {
    const lookup = new Lookup(this.service, THE_SERVER, view);
    const restorable: [Place, DeletedRow][] = [];
    const conflicts: Progress["conflicts"] = [];
    for (const match of matches) {
      const place = await view.locate(match.address);
      const deletion = await view.trash.byId(match.address.resource, match.deletion);
      // Since the scan, someone else may have restored it, erased it or deleted its parent.
      if (!deletion || place.resource !== match.address.resource || place.key !== match.key)
        continue;
      if (!place.row) restorable.push([place, deletion]);
      else {
        const deletionId = (await lookup.isNewest(place, deletion))
          ? undefined
          : deletion.deletion_id;
        conflicts.push({ deleted_path: deletedPathOf(place, deletionId), path: pathOf(place) });
      }
    }
    const next: Progress = {
      ...progress,
      after: matches.at(-1)?.key,
      done: !hasMore,
      restored_count: progress.restored_count + restorable.length,
      conflict_count: progress.conflict_count + conflicts.length,
      conflicts: [...progress.conflicts, ...conflicts].slice(0, MAX_REPORTED_PATHS),
    };
    return { next, restorable };
  }

  async restore(
    transaction: Transaction,
    progress: Progress,
    chunk: TrashChunk,
  ): Promise<{ state: OperationState; audit: AuditEvent[] }> {
    const { next, restorable } = await this.judge(transaction, progress, chunk);
    for (const [place, deletion] of restorable) transaction.restore(place, deletion, place);
    return { state: stateOf(next), audit: restorable.map((pair) => restored(...pair)) };
  }

  private async scanOf(view: View, { parent, filter, deleted_by, after }: Progress) {
    const { service, collection } = this;
    // Whoever may start a recovery may see the trash.
    const lookup = new Lookup(service, THE_SERVER, view);
    const scope = await scopeOf(lookup, collection, parseParent(collection, parent));
    return [
      scope,
      { filter: parseFilter(collection.type, filter), deletedBy: deleted_by, after },
    ] as const;
  }
}

export const needsOf = ({ matches }: TrashChunk): Need[] =>
  matches.map(({ address }) => ({ address, trash: "always" }));

export function stateOf(progress: Progress): OperationState {
  const { done, total_count, restored_count, conflict_count, conflicts } = progress;
  const counts = { restored_count, conflict_count };
  const metadata = storedMessage("undelete.v1.BulkUndeleteMetadata", { total_count, ...counts });
  if (!done) return { done, metadata, work: progress };
  const response = storedMessage("undelete.v1.BulkUndeleteResult", { ...counts, conflicts });
  return { done, metadata, response };
}
