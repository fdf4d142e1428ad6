/** The audit log's account of a change to the trash. */

export interface AuditEvent {
  action: "delete" | "undelete" | "purge" | "extend" | "expire";
  path: string | undefined;
  uid: string;
  deletion_id?: string;
  resource_type?: string;
  expire_time?: Date;
}

/** `path` is where the resource was or now is live, and never its path in the trash. */
export const auditOf = (
  action: AuditEvent["action"],
  path: string,
  { uid, deletion_id }: { uid: string; deletion_id: string },
): AuditEvent => ({ action, path, uid, deletion_id });
