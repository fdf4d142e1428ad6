/** EraseTrash: ends deletions for good. Without `force` it only counts them. */

import { type AuditEvent, auditOf } from "../../call/audit.js";
import type { Handler } from "../../call/call.js";
import type { Service } from "../../call/service.js";
import { type Transaction, trash } from "../../store/index.js";
import { progressAtStart, startSweep } from "./start.js";
import { CHUNK_ROWS, commonMetadata, type Progress, selectByFilter, type Task } from "./sweep.js";

type Erasure = Progress & { erased_count: number };

export function eraseTrash(service: Service): Handler {
  return (call) => {
    const start = progressAtStart(service, call);
    const dry = start.dry || !call.flag("force");
    const erasure: Erasure = { ...start, task: "erase", dry, erased_count: 0 };
    return startSweep(service, call, eraseTask(service), erasure);
  };
}

/** These entries, and the deletions below them, which go too. */
async function countWithDescendants(
  { view }: trash.Selection,
  entries: trash.Entry[],
): Promise<number> {
  const [first] = entries;
  if (!first) return 0;
  const uids = entries.filter(({ row }) => row._children !== undefined).map(({ row }) => row.uid);
  return entries.length + (await trash.countEntriesUnder(view, first.resource, uids));
}

const withErased = (progress: Erasure, count: number): Erasure => ({
  ...progress,
  erased_count: progress.erased_count + count,
});

export const eraseTask = (service: Service): Task<Erasure> => ({
  chunkRows: CHUNK_ROWS,
  select: (lookup, progress) => selectByFilter(service, lookup, progress),
  async foresee(selection, entries, progress) {
    // One under an ancestor that matches was counted with it.
    const own = entries.filter((entry) => !trash.deletedAncestorsOf(entry).some(selection.matches));
    return withErased(progress, await countWithDescendants(selection, own));
  },
  async change(selection, entries, progress) {
    const next = withErased(progress, await countWithDescendants(selection, entries));
    return {
      needs: entries.map(trash.deletionNeed),
      async run(transaction) {
        const audit = await eraseAll(transaction, entries);
        return audit && { next, audit };
      },
    };
  },
  describe(progress) {
    const { erased_count, done, dry, total_count } = progress;
    // Matches that went with an ancestor were never looked at.
    const processed_count = done ? total_count : progress.processed_count;
    return {
      metadata: [
        "EraseTrashMetadata",
        { ...commonMetadata({ ...progress, processed_count }), erased_count },
      ],
      response: ["EraseTrashResult", { erased_count, erased: !dry }],
    };
  },
});

/** Erases none if one has gone since the scan, for the count would then be wrong. */
async function eraseAll(
  transaction: Transaction,
  entries: trash.Entry[],
): Promise<AuditEvent[] | undefined> {
  const audit: AuditEvent[] = [];
  for (const entry of entries) {
    const deletion = await transaction.trash.byId(entry.resource, entry.row._id);
    if (!deletion) {
      transaction.discard();
      return undefined;
    }
    transaction.eraseAnywhere(entry.resource, deletion);
    audit.push(auditOf("purge", entry, trash.originalPathOf(entry), deletion));
  }
  return audit;
}
