/** What the clients record, in the form that the checker reads. */

const READS = ["get", "list", "listDeleted"] as const;

export interface Request {
  kind:
    | (typeof READS)[number]
    | ("create" | "update" | "apply" | "move" | "delete" | "undelete" | "erase" | "purge")
    | ("rollback" | "archive" | "unarchive");
  /** From the top down. A list names the parent, where "-" is any. */
  ids: string[];
  /** Different in every write, so that a read shows which write it saw. */
  value?: string;
  force?: boolean;
  /** The ID to undelete under, or the store to move to. */
  target?: string;
  /** These two come from an earlier list of the trash. */
  deletionId?: string;
  ifMatch?: string;
  /** The `x-request-id`, by which the history names the call. */
  id?: string;
}

export interface Deletion {
  ids: string[];
  deletionId: string;
  etag: string;
}

export interface Answer {
  /** "OK", or the reason of the problem. */
  reason: string;
  /** The resources returned, each as `ids=value`. */
  rows: string[];
  /** For a list of the trash, what the server calls each row. */
  deletions?: Deletion[];
}

export interface Outcome {
  /** The canonical code, or NO_ANSWER. */
  code: string;
  /** Absent when the caller cannot tell whether the call took effect. */
  answer?: Answer;
}

export interface Call extends Outcome {
  tree: string;
  client: number;
  request: Request;
  start: number;
  end: number;
}

/** The only failures that a fault may cause. */
export const OPEN_CODES = ["UNAVAILABLE", "DEADLINE_EXCEEDED", "NO_ANSWER"];

/** Microseconds on the one monotonic clock that all clients share. */
export const now = () => Math.round(performance.now() * 1000);

export const isWrite = ({ kind }: Request) => !READS.some((read) => read === kind);

export const isAcknowledgedWrite = (call: Call) => call.code === "OK" && isWrite(call.request);

export const isUnknownWrite = (call: Call) => !call.answer && isWrite(call.request);
