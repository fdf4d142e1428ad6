/** Reads all of every tree once the faults are over, so that a lost write cannot go unseen. */

import pLimit from "p-limit";
import type { Endpoint } from "../cluster/instance.js";
import { type Call, now, type Request } from "./history.js";
import { transports } from "./transports.js";
import { TEAM_SIZE } from "./workload.js";

const TREES_AT_ONCE = 32;
const EDITION_DEPTH = 3;

const idsOf = (row: string) => row.replace(/=.*/, "").split("/");

/** What is under a deletion cannot be listed, so each one is restored under a spare ID. */
async function readTree(endpoint: Endpoint, tree: string) {
  const calls: Call[] = [];
  async function send(request: Request) {
    const start = now();
    const sending = { tree, request, headers: {}, timeoutMs: 60_000 };
    const outcome = await transports.grpc(endpoint, sending);
    if (!outcome.answer) throw new Error(`The final read of ${tree} met ${outcome.code}.`);
    calls.push({ tree, client: TEAM_SIZE, request, start, end: now(), ...outcome });
    return outcome.answer.rows.map(idsOf);
  }

  async function readUnder(ids: string[]) {
    const found = await send(ids.length > 0 ? { kind: "list", ids } : { kind: "get", ids: [tree] });
    const deletions = await send({ kind: "listDeleted", ids });
    if (ids.length + 1 === EDITION_DEPTH) return;
    for (const deleted of deletions) {
      const newId = `${tree}-restored-${calls.length}`;
      found.push(...(await send({ kind: "undelete", ids: deleted, newId })));
    }
    for (const child of found) await readUnder(child);
  }

  await readUnder([]);
  return calls;
}

export async function readEveryTree(endpoint: Endpoint, history: readonly Call[]) {
  const trees = new Set(history.map(({ tree }) => tree));
  const limit = pLimit(TREES_AT_ONCE);
  return (await Promise.all([...trees].map((tree) => limit(readTree, endpoint, tree)))).flat();
}
