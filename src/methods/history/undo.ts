/** UndoChanges: a sweep of the history, newest first. */

import { UndoChangesRequest_OnConflict as OnConflict } from "../../../gen/undelete/v1/history.js";
import { MAX_REPORTED_PATHS } from "../../aep/limits.js";
import { invalidField } from "../../aep/request-errors.js";
import type { Handler } from "../../call/call.js";
import type { Lookup } from "../../call/lookup.js";
import type { Service } from "../../call/service.js";
import { history } from "../../store/index.js";
import { whyRefused } from "../sweep/refusals.js";
import { progressAtStart, startSweep } from "../sweep/start.js";
import type { Progress, Task } from "../sweep/task.js";
import { CHUNK_ROWS, commonMetadata } from "../sweep/task.js";
import type { Policy } from "./judge.js";
import { Conflict, Loss } from "./obstacles.js";
import { keptSince, selectChanges } from "./select.js";
import type { Fate } from "./undoing.js";
import { rehearseAll, undoAll } from "./undoing.js";

const NOTHING_YET = {
  undone_count: 0,
  conflict_count: 0,
  lost_count: 0,
  conflicts: [] as object[],
  losses: [] as object[],
};

type Undo = Progress & {
  overwrites: boolean;
  /** Where the history began when the undo did. */
  since: Date;
  extent?: history.Extent;
  result: typeof NOTHING_YET;
};

type UndoTask = Task<Undo, Scope, history.Change>;

/** With the `lookup` that found it. */
type Scope = { lookup: Lookup; selection: history.Selection };

export function undoChanges(service: Service): Handler {
  return (call) => {
    const policy = Number(call.request.onConflict);
    if (
      ![OnConflict.ON_CONFLICT_UNSPECIFIED, OnConflict.SKIP, OnConflict.OVERWRITE].includes(policy)
    ) {
      throw invalidField("on_conflict", "must be SKIP or OVERWRITE");
    }
    const start = progressAtStart(service, call);
    return startSweep<Undo>(service, call, undoTask(service), {
      ...start,
      task: "undo",
      overwrites: policy === OnConflict.OVERWRITE,
      since: keptSince(service, start.deleted_by),
      result: NOTHING_YET,
    });
  };
}

const source: UndoTask["source"] = {
  async count({ selection }, progress) {
    const found = await history.countBefore(selection, progress.as_of ?? "");
    if (!found) return progress;
    const { oldest, newest, count } = found;
    return { ...progress, extent: { oldest, newest }, total_count: count };
  },
  async nextChunk({ selection }, { after_id: after, total_count: total }, size) {
    const { changes, hasMore } = await history.nextChunk(selection, { after, size, total });
    return [{ items: changes, end: { after_id: changes.at(-1)?.row._id, done: !hasMore } }];
  },
};

export function undoTask(service: Service): UndoTask {
  async function select(lookup: Lookup, { filter, since, extent }: Undo): Promise<Scope> {
    const all = await selectChanges(service, lookup, filter, since);
    return { lookup, selection: extent ? history.within(all, extent) : all };
  }
  const policyOf = ({ overwrites, as_of = "" }: Undo): Policy => ({ overwrites, start: as_of });
  return {
    source,
    chunkRows: CHUNK_ROWS,
    isAlone: true,
    select,
    async foresee({ lookup, selection }, changes, past) {
      return advance(past, await rehearseAll(lookup, selection, changes, policyOf(past)));
    },
    change: async (_scope, changes, { after_id }) => ({
      needs: [],
      async run(writer, past) {
        // What others have done is read again here, where it holds until the commit.
        const { selection } = await select(writer.lookup, past);
        const fates = await undoAll(writer, selection, changes, policyOf(past));
        const unmet = changes.length - fates.length;
        if (unmet === 0) return advance(past, fates);
        const processed_count = (past.processed_count ?? 0) - unmet;
        const last = fates.at(-1)?.change.row._id ?? after_id;
        return advance({ ...past, processed_count, after_id: last, done: false }, fates);
      },
    }),
    describe(progress) {
      const { result, done, total_count, processed_count = 0 } = progress;
      // A match may have left the history meanwhile, or have committed just after the count.
      const missed = done ? Math.max(0, total_count - processed_count) : 0;
      const { undone_count, conflict_count } = result;
      const counts = { undone_count, conflict_count, lost_count: result.lost_count + missed };
      const metadata = commonMetadata({
        ...progress,
        total_count: Math.max(total_count, processed_count),
        processed_count: processed_count + missed,
      });
      return {
        metadata: ["UndoChangesMetadata", { ...metadata, ...counts }],
        response: ["UndoChangesResult", { ...result, ...counts }],
      };
    },
  };
}

function advance(progress: Undo, fates: Fate[]): Undo {
  const { result } = progress;
  const left = fates.filter(({ obstacle }) => obstacle);
  const losses = left.filter(({ obstacle }) => obstacle instanceof Loss);
  const conflicts = left.filter(({ obstacle }) => !(obstacle instanceof Loss));
  const named = (earlier: object[], more: Fate[]): object[] => [
    ...earlier,
    ...more.slice(0, MAX_REPORTED_PATHS - earlier.length).map(presentFate),
  ];
  return {
    ...progress,
    result: {
      undone_count: result.undone_count + fates.length - left.length,
      conflict_count: result.conflict_count + conflicts.length,
      lost_count: result.lost_count + losses.length,
      conflicts: named(result.conflicts, conflicts),
      losses: named(result.losses, losses),
    },
  };
}

const presentFate = ({ change: { row }, obstacle }: Fate): object => ({
  path: history.changePathOf(row),
  kind: row.kind,
  resource_path: row.resource_path,
  ...whyRefused(obstacle),
  field_names: obstacle instanceof Conflict ? obstacle.fieldNames : [],
});
