/** The figures of a run. They are printed, never asserted. */

import { type Call, isAcknowledgedWrite, isUnknownWrite } from "./clients/history.js";
import { TEAM_SIZE } from "./clients/workload.js";

export interface Strike {
  kind: string;
  start: number;
  /** When the replica set was whole and every client had written again. */
  end: number;
}

/** The longest that any team went without an acknowledged write: one stuck tree is enough. */
function outageOf(writes: Call[], { start, end }: Strike) {
  const last = new Map<number, number>();
  let longest = 0;
  for (const call of writes.filter((write) => write.end > start && write.end <= end)) {
    const team = Math.floor(call.client / TEAM_SIZE);
    longest = Math.max(longest, call.end - (last.get(team) ?? start));
    last.set(team, call.end);
  }
  return longest;
}

export const seconds = (microseconds: number) => `${(microseconds / 1e6).toFixed(1)} s`;

export function report(history: Call[], strikes: Strike[], more: Record<string, string | number>) {
  const writes = history.filter(isAcknowledgedWrite);
  const codes = [...new Set(history.map(({ code }) => code))].sort();
  const kinds = [...new Set(strikes.map(({ kind }) => kind))];
  const lines = [
    ["operations", history.length],
    ...codes.map((code) => [`  ${code}`, history.filter((call) => call.code === code).length]),
    ["acknowledged writes", writes.length],
    ["unknown outcomes", history.filter(({ answer }) => !answer).length],
    ["  of them writes", history.filter(isUnknownWrite).length],
    ["faults", strikes.length],
    ...kinds.map((kind) => {
      const outages = strikes.filter((s) => s.kind === kind).map((s) => outageOf(writes, s));
      return [`  ${kind}`, `${outages.length}, longest outage ${seconds(Math.max(...outages))}`];
    }),
    ...Object.entries(more),
  ];
  return lines.map(([name, value]) => `${String(name).padEnd(36)}${value}`).join("\n");
}
