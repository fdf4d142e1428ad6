/** What the clients record, in the form that the checker reads. */

export interface Request {
  kind: "create" | "get" | "list" | "listDeleted" | "update" | "delete" | "undelete";
  /** From the publisher down. A list names the parent, where "-" is any. */
  ids: string[];
  /** Different in every write, so that a read shows which write it saw. */
  value?: string;
  force?: boolean;
  newId?: string;
}

export interface Answer {
  /** "OK", or the reason of the problem. */
  reason: string;
  /** The resources returned, each as `ids=value`. */
  rows: string[];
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

/** Microseconds on the one monotonic clock that all clients share. */
export const now = () => Math.round(performance.now() * 1000);

export const isWrite = ({ kind }: Request) =>
  ["create", "update", "delete", "undelete"].includes(kind);

export const isAcknowledgedWrite = (call: Call) => call.code === "OK" && isWrite(call.request);

export const isUnknownWrite = (call: Call) => !call.answer && isWrite(call.request);
