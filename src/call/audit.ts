/** The audit log's account of a change to the trash. */

import type { Resource } from "../model/resources.js";
import type { LiveRow } from "../store/index.js";

export const AUDIT_ACTIONS = ["delete", "undelete", "purge", "extend", "expire"] as const;

export interface AuditEvent {
  action: (typeof AUDIT_ACTIONS)[number];
  resource_type: string;
  path: string | undefined;
  uid: string;
  /** Absent if a live resource was purged. */
  deletion_id?: string | undefined;
  /** The live resources directly under it. Counting deeper would make a Delete read its tree. */
  child_count: number | undefined;
  expire_time?: Date;
}

/** Who asked for the change, and with which call. */
export interface Origin {
  caller: string;
  request_id: string;
  trace_id?: string | undefined;
}

/** `path` is where the resource was or now is live, and never its path in the trash. */
export const auditOf = (
  action: AuditEvent["action"],
  resource: Resource,
  path: string,
  row: Pick<LiveRow, "uid" | "_children"> & { deletion_id?: string },
): AuditEvent => ({
  action,
  resource_type: resource.live.typeName,
  path,
  uid: row.uid,
  deletion_id: row.deletion_id,
  child_count: row._children ?? 0,
});
