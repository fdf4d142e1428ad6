/** ExtendTrash: keeps deletions for longer, with the deleted ancestors that they depend on. */

import { invalidField } from "../../aep/request-errors.js";
import type { Handler } from "../../call/call.js";
import type { Service } from "../../call/service.js";
import { trash } from "../../store/index.js";
import type { Writer } from "../../write/writer.js";
import { progressAtStart, startSweep } from "../sweep/start.js";
import { CHUNK_ROWS, commonMetadata, type Progress } from "../sweep/task.js";
import type { TrashTask } from "./source.js";
import { selectByFilter, trashSource } from "./source.js";

type Extension = Progress & { expire_time: Date; extended_count: number };

const MAX_YEARS = 10;

export function extendTrash(service: Service): Handler {
  return (call) => {
    const start = progressAtStart(service, call);
    const { expireTime } = call.request;
    if (!(expireTime instanceof Date)) throw invalidField("expire_time", "is required");
    const latest = new Date(start.deleted_by);
    latest.setUTCFullYear(latest.getUTCFullYear() + MAX_YEARS);
    if (!(expireTime <= latest)) {
      throw invalidField("expire_time", `may be at most ${MAX_YEARS} years ahead`);
    }
    const extension: Extension = {
      ...start,
      task: "extend",
      expire_time: expireTime,
      extended_count: 0,
    };
    return startSweep(service, call, extendTask(service), extension);
  };
}

/** The entries and their deleted ancestors that would expire before this time. */
const endingBefore = (entries: trash.Entry[], time: Date): trash.Entry[] =>
  [...new Set(entries.flatMap((entry) => [...trash.deletedAncestorsOf(entry), entry]))].filter(
    ({ row }) => row.expire_time < time,
  );

export function extendTask(service: Service): TrashTask<Extension> {
  /** In a preview an ancestor stays as it is, and would be counted for each of its chunks. */
  const counted = new Set<string>();
  return {
    source: trashSource(service),
    chunkRows: CHUNK_ROWS,
    previewsInCall: true,
    select: (lookup, progress) => selectByFilter(service, lookup, progress),
    async foresee(selection, entries, progress) {
      const moving = endingBefore(entries, progress.expire_time);
      // An ancestor that matches has had its own turn.
      for (const node of moving) if (!selection.matches(node)) counted.add(node.row.uid);
      const own = moving.filter(({ resource }) => resource === entries[0]?.resource);
      return { ...progress, extended_count: progress.extended_count + own.length };
    },
    async change(_selection, entries, progress) {
      const moving = endingBefore(entries, progress.expire_time);
      return {
        needs: moving.flatMap((entry) => [trash.deletionNeed(entry), trash.eraseJobNeed(entry)]),
        async run(writer, past) {
          const count = await extendAll(writer, moving, past.expire_time);
          return { ...past, extended_count: past.extended_count + count };
        },
      };
    },
    describe(progress) {
      const extended_count = progress.extended_count + counted.size;
      return {
        metadata: ["ExtendTrashMetadata", { ...commonMetadata(progress), extended_count }],
        response: ["ExtendTrashResult", { extended_count }],
      };
    },
  };
}

/** Returns how many it extended. */
async function extendAll(writer: Writer, entries: trash.Entry[], until: Date): Promise<number> {
  const { transaction } = writer;
  let count = 0;
  for (const entry of entries) {
    const deletion = await transaction.trash.byId(entry.resource, entry.row._id);
    // Since the scan it may have been restored or extended, or have expired with an ancestor.
    const hasExpired = trash
      .deletedAncestorsOf(entry)
      .some(({ row }) => row.expire_time <= transaction.now);
    if (!deletion || deletion.expire_time >= until || hasExpired) continue;
    writer.extend(entry, deletion, until);
    count++;
  }
  return count;
}
