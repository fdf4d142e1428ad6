/** ExtendTrash: keeps deletions for longer, with the deleted ancestors that they depend on. */

import { invalidField } from "../../aep/request-errors.js";
import { type AuditEvent, auditOf } from "../../call/audit.js";
import type { Handler } from "../../call/call.js";
import type { Service } from "../../call/service.js";
import { type Transaction, trash } from "../../store/index.js";
import { progressAtStart, startSweep } from "./start.js";
import { CHUNK_ROWS, commonMetadata, type Progress, selectByFilter, type Task } from "./sweep.js";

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

export function extendTask(service: Service): Task<Extension> {
  /** In a preview an ancestor stays as it is, and would be counted for each of its chunks. */
  const counted = new Set<string>();
  return {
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
        async run(transaction) {
          const audit = await extendAll(transaction, moving, progress.expire_time);
          return {
            next: { ...progress, extended_count: progress.extended_count + audit.length },
            audit,
          };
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

async function extendAll(
  transaction: Transaction,
  entries: trash.Entry[],
  expire_time: Date,
): Promise<AuditEvent[]> {
  const audit: AuditEvent[] = [];
  for (const entry of entries) {
    const deletion = await transaction.trash.byId(entry.resource, entry.row._id);
    // Since the scan it may have been restored or extended, or have expired with an ancestor.
    const hasExpired = trash
      .deletedAncestorsOf(entry)
      .some(({ row }) => row.expire_time <= transaction.now);
    if (!deletion || deletion.expire_time >= expire_time || hasExpired) continue;
    transaction.extend(entry.resource, deletion, expire_time);
    const event = auditOf("extend", entry, trash.originalPathOf(entry), deletion);
    audit.push({ ...event, expire_time });
  }
  return audit;
}
