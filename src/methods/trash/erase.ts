/** EraseTrash: ends deletions for good. Without `force` it only counts them. */

import type { ApiError } from "../../aep/api-error.js";
import { MAX_REPORTED_PATHS } from "../../aep/limits.js";
import type { Handler } from "../../call/call.js";
import type { Service } from "../../call/service.js";
import { trash } from "../../store/index.js";
import type { Writer } from "../../write/writer.js";
import { type Candidate, refusalOf, whyRefused } from "../sweep/refusals.js";
import { progressAtStart, startSweep } from "../sweep/start.js";
import { CHUNK_ROWS, commonMetadata, type Progress } from "../sweep/task.js";
import type { TrashTask } from "./source.js";
import { selectByFilter, trashSource } from "./source.js";

type Erasure = Progress & {
  erased_count: number;
  /** Absent until a rule has refused one. */
  left?: { conflict_count: number; conflicts: object[] };
};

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

export const eraseTask = (service: Service): TrashTask<Erasure> => ({
  source: trashSource(service),
  chunkRows: CHUNK_ROWS,
  select: (lookup, progress) => selectByFilter(service, lookup, progress),
  async foresee(selection, entries, progress) {
    // One under an ancestor that matches was counted with it.
    const own = entries.filter((entry) => !trash.deletedAncestorsOf(entry).some(selection.matches));
    return withErased(progress, await countWithDescendants(selection, own));
  },
  async change(selection, entries) {
    const count = await countWithDescendants(selection, entries);
    return {
      needs: entries.map(trash.deletionNeed),
      run: (writer, past) => eraseAll(writer, entries, count, past),
    };
  },
  describe(progress) {
    const { erased_count, done, dry, total_count, left } = progress;
    // Matches that went with an ancestor were never looked at.
    const processed_count = done ? total_count : progress.processed_count;
    return {
      metadata: [
        "EraseTrashMetadata",
        { ...commonMetadata({ ...progress, processed_count }), erased_count },
      ],
      response: ["EraseTrashResult", { erased_count, erased: !dry, ...left }],
    };
  },
});

/** Gives up if one has gone since the scan, for the count would then be wrong. */
async function eraseAll(
  writer: Writer,
  entries: Candidate<trash.Entry>[],
  count: number,
  past: Erasure,
): Promise<Erasure | undefined> {
  for (const entry of entries) {
    const deletion = await writer.transaction.trash.byId(entry.resource, entry.row._id);
    if (!deletion) return undefined;
    const erase = () => writer.eraseDeletion(entry, deletion);
    const refusal = await refusalOf(writer, entry, erase);
    // An entry that a rule can refuse comes on its own.
    if (refusal) return withConflict(past, entry, refusal);
  }
  return withErased(past, count);
}

function withConflict(progress: Erasure, entry: trash.Entry, refusal: ApiError): Erasure {
  const { conflict_count = 0, conflicts = [] } = progress.left ?? {};
  const conflict = {
    path: trash.entryPathOf(entry),
    original_path: trash.originalPathOf(entry),
    ...whyRefused(refusal),
  };
  const named = [...conflicts, conflict].slice(0, MAX_REPORTED_PATHS);
  return { ...progress, left: { conflict_count: conflict_count + 1, conflicts: named } };
}
