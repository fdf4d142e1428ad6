/** The trash and the history, as far as they are browsed and picked from alike. */

import type { ChangeSummary, Kind, Summary } from "./messages.js";

export interface Ledger {
  /** Its collection, and the start of each row's path. */
  name: "trash" | "history";
  /** What one row is. */
  noun: "deletion" | "change";
  /** The fields of a filter for when, by whom and where. */
  time: string;
  actor: string;
  paths: readonly string[];
}

export const TRASH: Ledger = {
  name: "trash",
  noun: "deletion",
  time: "delete_time",
  actor: "deleter",
  paths: ["original_path"],
};

export const HISTORY: Ledger = {
  name: "history",
  noun: "change",
  time: "change_time",
  actor: "actor",
  paths: ["resource_path", "previous_path"],
};

export const KINDS: readonly Kind[] = ["CREATE", "UPDATE", "DELETE", "UNDELETE", "MOVE", "ERASE"];

type KindCounts = ChangeSummary["by_kind"];

/** A summary of either. The trash has no kinds and no fields. */
export interface Tally {
  total_count: number;
  by_type: Summary["by_type"];
  by_actor: ChangeSummary["by_actor"];
  by_kind: KindCounts;
  by_field: ChangeSummary["by_field"];
  by_time: { start_time: string; count: number; by_kind?: Partial<KindCounts[number]>[] }[];
  interval?: string | undefined;
  oldest: string | undefined;
  newest: string | undefined;
  as_of: string;
  /** As the server gave it. */
  summary: Summary | ChangeSummary;
}

export function tallyOf(summary: Summary | ChangeSummary): Tally {
  if ("by_kind" in summary) {
    const { oldest_change_time: oldest, newest_change_time: newest } = summary;
    return { ...summary, oldest, newest, summary };
  }
  const { oldest_delete_time: oldest, newest_delete_time: newest } = summary;
  const by_actor = summary.by_deleter.map(({ deleter, count }) => ({ actor: deleter, count }));
  return { ...summary, by_actor, by_kind: [], by_field: [], oldest, newest, summary };
}
