/** RestoreTrash: a whole accident comes back with one call. */

import { randomUUID } from "node:crypto";
import { RestoreTrashRequest_OnConflict as OnConflict } from "../../../gen/undelete/v1/trash.js";
import { MAX_REPORTED_PATHS } from "../../aep/limits.js";
import { invalidField } from "../../aep/request-errors.js";
import type { Handler } from "../../call/call.js";
import type { Service } from "../../call/service.js";
import { pathOf } from "../../model/resources.js";
import { addressOf, trash } from "../../store/index.js";
import { whyRefused } from "../sweep/refusals.js";
import { progressAtStart, startSweep } from "../sweep/start.js";
import { CHUNK_ROWS, commonMetadata, type Progress } from "../sweep/task.js";
import { type Fate, foreseeAll, needsOf, type Policy, restoreAll } from "./restoring.js";
import type { TrashTask } from "./source.js";
import { selectByFilter, trashSource } from "./source.js";

const NOTHING_YET = {
  restored_count: 0,
  conflict_count: 0,
  blocked_count: 0,
  swapped_count: 0,
  renamed_count: 0,
  conflicts: [] as { path: string; original_path: string; superseded: boolean }[],
  blocked: [] as { path: string; original_path: string; blocked_by: string }[],
  renamed: [] as { original_path: string; path: string }[],
};

type Result = typeof NOTHING_YET;
type Restore = Progress & { policy: Policy; result: Result };

const POLICIES: Partial<Record<number, Policy["onConflict"]>> = {
  [OnConflict.ON_CONFLICT_UNSPECIFIED]: "skip",
  [OnConflict.SKIP]: "skip",
  [OnConflict.SWAP]: "swap",
  [OnConflict.RENAME]: "rename",
};

export function restoreTrash(service: Service): Handler {
  return (call) => {
    const onConflict = POLICIES[Number(call.request.onConflict)];
    if (!onConflict) throw invalidField("on_conflict", "must be SKIP, SWAP or RENAME");
    const policy = { onConflict, id: randomUUID(), lastKey: undefined };
    const start: Restore = {
      ...progressAtStart(service, call),
      task: "restore",
      policy,
      result: NOTHING_YET,
    };
    return startSweep(service, call, restoreTask(service), start);
  };
}

export const restoreTask = (service: Service): TrashTask<Restore> => ({
  source: trashSource(service),
  chunkRows: CHUNK_ROWS,
  select(lookup, progress) {
    const hasRenamed = progress.result.renamed_count > 0 && !progress.dry;
    return selectByFilter(service, lookup, progress, hasRenamed ? progress.policy.id : undefined);
  },
  async foresee(selection, entries, progress) {
    const unnamed = MAX_REPORTED_PATHS - progress.result.renamed.length;
    const fates = await foreseeAll(selection, entries, progress.policy, unnamed);
    return advance(progress, entries, fates);
  },
  change: async (_selection, entries) => ({
    needs: needsOf(entries),
    run: async (writer, past) =>
      advance(past, entries, await restoreAll(writer, entries, past.policy)),
  }),
  describe(progress) {
    const { restored_count, conflict_count, blocked_count } = progress.result;
    const metadata = { ...commonMetadata(progress), restored_count, conflict_count, blocked_count };
    return {
      metadata: ["RestoreTrashMetadata", metadata],
      response: ["RestoreTrashResult", progress.result],
    };
  },
});

function advance(progress: Restore, entries: trash.Entry[], fates: Fate[]): Restore {
  const { policy, after } = progress;
  // Without `after` the next chunk is of another resource, whose keys may be the same.
  const lastKey = after && (entries.at(-1)?.row._key ?? policy.lastKey);
  const { conflicts, blocked, renamed } = progress.result;
  const result = {
    ...progress.result,
    conflicts: [...conflicts],
    blocked: [...blocked],
    renamed: [...renamed],
  };
  for (const fate of fates) count(result, fate, policy.id);
  return { ...progress, policy: { ...policy, lastKey }, result };
}

function count(result: Result, fate: Fate, restoreId: string): void {
  const { entry } = fate;
  const named = () => ({
    path: trash.entryPathOf(entry),
    original_path: trash.originalPathOf(entry, restoreId),
  });
  if (fate.kind === "blocked") {
    result.blocked_count++;
    if (result.blocked.length >= MAX_REPORTED_PATHS) return;
    result.blocked.push({ ...named(), blocked_by: fate.by ? trash.entryPathOf(fate.by) : "" });
  } else if (fate.kind === "conflict" || fate.kind === "superseded") {
    result.conflict_count++;
    if (result.conflicts.length >= MAX_REPORTED_PATHS) return;
    const superseded = fate.kind === "superseded";
    result.conflicts.push({ ...named(), superseded, ...whyRefused(fate.refusal) });
  } else if (fate.kind === "renamed") {
    result.restored_count++;
    result.renamed_count++;
    if (result.renamed.length >= MAX_REPORTED_PATHS) return;
    const { resource, ids } = addressOf(entry);
    result.renamed.push({ ...named(), path: pathOf({ resource, ids: ids.with(-1, fate.id) }) });
  } else {
    result.restored_count++;
    if (fate.kind === "swapped") result.swapped_count++;
  }
}
