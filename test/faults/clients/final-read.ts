/** Reads all of every tree once the faults are over, so that a lost write cannot go unseen. */

import pLimit from "p-limit";
import type { Endpoint } from "../cluster/instance.js";
import type { Call, Request } from "./history.js";
import { record } from "./transports.js";
import { levelsOf, rootsOf } from "./trees.js";
import { TEAM_SIZE } from "./workload.js";

const TREES_AT_ONCE = 32;

const idsOf = (row: string) => row.replace(/=.*/, "").split("/");

/** What is under a deletion cannot be listed, so each one is restored under a spare ID. */
async function readTree(endpoint: Endpoint, tree: string) {
  const calls: Call[] = [];
  async function send(request: Request) {
    const call = await record(endpoint, TEAM_SIZE, { tree, request, timeoutMs: 60_000 });
    if (!call.answer) throw new Error(`The final read of ${tree} met ${call.code}.`);
    calls.push(call);
    return call.answer.rows.map(idsOf);
  }

  async function readLive(ids: string[]) {
    if (ids.length > 0) return send({ kind: "list", ids });
    const roots = await Promise.all(rootsOf(tree).map((id) => send({ kind: "get", ids: [id] })));
    return roots.flat();
  }

  async function readUnder(ids: string[]) {
    const found = await readLive(ids);
    const deletions = await send({ kind: "listDeleted", ids });
    if (ids.length + 1 === levelsOf(tree).length) return;
    for (const deleted of deletions) {
      const target = `${tree}-restored-${calls.length}`;
      found.push(...(await send({ kind: "undelete", ids: deleted, target })));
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
