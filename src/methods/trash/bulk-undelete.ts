/**
 * Bulk undelete: a restore of what one `deleted-` collection lists. It skips conflicts, and its
 * filter may read the resource's own fields.
 */

import { parseFilter } from "../../aep/filter/check.js";
import { MAX_REPORTED_PATHS } from "../../aep/limits.js";
import type { Handler } from "../../call/call.js";
import { parseParent } from "../../call/lookup.js";
import type { Service } from "../../call/service.js";
import { type Collection, pathOf } from "../../model/resources.js";
import { addressOf, deletedPathOf, trash, type View } from "../../store/index.js";
import { whyRefused } from "../sweep/refusals.js";
import { progressAtStart, startSweep } from "../sweep/start.js";
import type { Progress } from "../sweep/task.js";
import { type Fate, foreseeAll, needsOf, type Policy, restoreAll } from "./restoring.js";
import type { TrashTask } from "./source.js";
import { asAtStart, trashNamed, trashSource } from "./source.js";

/** Release 0.1 stores these fields too, and either may go on with the other's work. */
type BulkUndelete = Progress & {
  parent: string;
  restored_count: number;
  conflict_count: number;
  conflicts: { deleted_path: string; path: string }[];
};

const SKIP: Policy = { onConflict: "skip", id: "", lastKey: undefined };

export function bulkUndelete(service: Service, { resource }: Collection): Handler {
  return (call) =>
    startSweep(service, call, bulkUndeleteTask(service), {
      ...progressAtStart(service, call),
      resource: resource.singular,
      parent: call.text("parent"),
      restored_count: 0,
      conflict_count: 0,
      conflicts: [],
    });
}

export const bulkUndeleteTask = (service: Service): TrashTask<BulkUndelete> => ({
  source: trashSource(service, true),
  chunkRows: 100,
  previewsInCall: true,
  async select(lookup, progress) {
    const { resource, parent, filter } = progress;
    const collection = trashNamed(service, resource);
    const scope = await lookup.scope(collection, parseParent(collection, parent));
    const condition = parseFilter(collection.type, filter);
    return asAtStart(await trash.selectListed(lookup.view, scope, condition), progress);
  },
  foresee: async (selection, entries, progress) =>
    advance(selection.view, progress, await foreseeAll(selection, entries, SKIP, 0)),
  change: async (_selection, entries) => ({
    needs: needsOf(entries),
    run: async (writer, past) =>
      advance(writer.transaction, past, await restoreAll(writer, entries, SKIP)),
  }),
  describe: ({ total_count, restored_count, conflict_count, conflicts }) => ({
    metadata: ["BulkUndeleteMetadata", { total_count, restored_count, conflict_count }],
    response: ["BulkUndeleteResult", { restored_count, conflict_count, conflicts }],
  }),
});

async function advance(view: View, progress: BulkUndelete, fates: Fate[]): Promise<BulkUndelete> {
  const left = fates.filter(({ kind }) => kind === "conflict");
  const reported = left.slice(0, MAX_REPORTED_PATHS - progress.conflicts.length);
  const restored = fates.filter(({ kind }) => kind === "restored");
  const keys = reported.map(({ entry }) => entry.row._key);
  const newest = reported[0] && (await view.trash.newestIds(reported[0].entry.resource, keys));
  const conflicts = reported.map(({ entry, refusal }) => {
    const address = addressOf(entry);
    const deletionId = newest?.has(entry.row._id) ? undefined : entry.row.deletion_id;
    const deleted_path = deletedPathOf(address, deletionId);
    return { deleted_path, path: pathOf(address), ...whyRefused(refusal) };
  });
  return {
    ...progress,
    restored_count: progress.restored_count + restored.length,
    conflict_count: progress.conflict_count + left.length,
    conflicts: [...progress.conflicts, ...conflicts],
  };
}
