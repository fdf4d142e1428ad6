/** The figures of a run. They are printed, never asserted. */

import { type Call, isAcknowledgedWrite, isUnknownWrite } from "./clients/history.js";
import { TEAM_SIZE } from "./clients/workload.js";

export interface Strike {
  kind: string;
  start: number;
  /** When the replica set was whole and every client had written again. */
  end: number;
  /** When MongoDB acknowledged a write that was sent straight to a member. */
  writable: number[];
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

function describeOutage(writes: Call[], strike: Strike) {
  const moments = [strike.start, ...strike.writable, strike.end];
  const own = Math.max(...moments.slice(1).map((moment, at) => moment - moments[at]));
  return `${seconds(outageOf(writes, strike))}, and MongoDB's own ${seconds(own)}`;
}

export const seconds = (microseconds: number) => `${(microseconds / 1e6).toFixed(1)} s`;

function tally(names: string[], indent = "") {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].sort().map(([name, count]) => [indent + name, count]);
}

export function report(
  history: Call[],
  strikes: Strike[],
  outcomes: string[],
  more: Record<string, string | number>,
) {
  const writes = history.filter(isAcknowledgedWrite);
  const codes = history.map(({ code }) => code);
  const verbs = writes.map(({ request: { kind, deletionId, ifMatch } }) =>
    [kind, deletionId && "by deletion_id", ifMatch && "with If-Match"].filter(Boolean).join(" "),
  );
  const kinds = [...new Set(strikes.map(({ kind }) => kind))];
  const lines = [
    ["operations", history.length],
    ...tally(codes, "  "),
    ["acknowledged writes", writes.length],
    ...tally(verbs, "  "),
    ["unknown outcomes", history.filter(({ answer }) => !answer).length],
    ["  of them writes", history.filter(isUnknownWrite).length],
    ["faults", strikes.length],
    ...kinds.map((kind) => {
      const struck = strikes.filter((strike) => strike.kind === kind);
      const [worst] = struck.toSorted((a, b) => outageOf(writes, b) - outageOf(writes, a));
      return [`  ${kind}`, `${struck.length}, longest outage ${describeOutage(writes, worst)}`];
    }),
    ...tally(outcomes),
    ...Object.entries(more),
  ];
  return lines.map(([name, value]) => `${String(name).padEnd(40)}${value}`).join("\n");
}
