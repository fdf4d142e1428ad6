/** After a run: the history has every acknowledged write once, and the listener has heard it. */

import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { groupBy } from "../../src/aep/groups.js";
import type { Call } from "./clients/history.js";
import { isWrite } from "./clients/history.js";
import type { Cluster } from "./cluster/cluster.js";
import { until } from "./until.js";

const LIVE_TABLES = {
  publishers: "description",
  books: "title",
  book_editions: "display_name",
  stores: "name",
  items: "condition",
};

const databaseOf = async ({ set, database }: Cluster) => (await set.primary()).client.db(database);

/** Oldest first. */
async function changesOf(cluster: Cluster) {
  const table = (await databaseOf(cluster)).collection("engine.changes");
  return table
    .find({}, { projection: { about: 0, before: 0 } })
    .sort({ _id: 1 })
    .toArray();
}

export async function expectEachWriteOnce(cluster: Cluster, calls: Call[]) {
  const byRequest = groupBy(await changesOf(cluster), ({ request_id }) => request_id);
  const wrong = calls.filter(({ request, code, answer }) => {
    // A purge, and an undelete with `force`, change more than one resource.
    const uids = (byRequest.get(request.id) ?? []).map(({ uid }) => uid);
    const isSingle = request.kind !== "purge" && !(request.kind === "undelete" && request.force);
    if (new Set(uids).size < uids.length || (isSingle && uids.length > 1)) return true;
    return answer !== undefined && uids.length > 0 !== (code === "OK" && isWrite(request));
  });
  expect(wrong, "calls that the history has wrong").toEqual([]);
}

/** Replayed from the start, the history gives what is live, where, and each updated value. */
export async function expectStateFromHistory(cluster: Cluster) {
  const db = await databaseOf(cluster);
  const session = db.client.startSession({ snapshot: true });
  const read = (table: string) =>
    db.collection(table).find({}, { session }).sort({ _id: 1 }).toArray();
  const replayed = new Map();
  for (const { kind, uid, ancestors, resource_path, after } of await read("engine.changes")) {
    const place = { parent: ancestors.at(-1), id: resource_path.split("/").at(-1) };
    const isLive = kind !== "DELETE" && kind !== "ERASE";
    replayed.set(uid, { ...place, isLive, values: { ...replayed.get(uid)?.values, ...after } });
  }
  const isReached = (uid) =>
    !uid || (replayed.get(uid)?.isLive && isReached(replayed.get(uid).parent));
  const unexplained = [];
  for (const [table, field] of Object.entries({ ...LIVE_TABLES, accounts: "balance" })) {
    for (const row of (await read(table)).filter(({ _parent }) => isReached(_parent))) {
      const { isLive, parent, id, values = {} } = replayed.get(row.uid) ?? {};
      const isRight =
        isLive &&
        parent === row._parent &&
        id === row._name &&
        (values[field] ?? row[field]) === row[field];
      if (isRight) replayed.get(row.uid).isFound = true;
      else unexplained.push(row._id);
    }
  }
  await session.endSession();
  const missing = [...replayed].filter(([uid, { isFound }]) => !isFound && isReached(uid));
  expect({ unexplained, missing }, "the state against the history").toEqual({
    unexplained: [],
    missing: [],
  });
}

/** Gives how many changes were heard, and how many of them more than once. */
export async function expectAllHeard(cluster: Cluster, file: string) {
  const changes = await changesOf(cluster);
  const deliveries = (await databaseOf(cluster)).collection("engine.deliveries");
  await until("every delivery", async () => (await deliveries.findOne()) === null);
  const lines = readFileSync(file, "utf8").split("\n").filter(Boolean);
  const turns = new Map([...new Set(lines)].map((path, turn) => [path.split(" ")[0], turn]));
  const turnOf = ({ _id }) => turns.get(`history/${_id}`);
  expect(
    changes.filter((change) => turnOf(change) === undefined),
    "changes that were not heard",
  ).toEqual([]);

  // Only the erasure of a descendant is heard and not recorded.
  const recorded = new Set((await changesOf(cluster)).map(({ _id }) => `history/${_id}`));
  const invented = lines.filter(
    (line) => !line.endsWith(" ERASE") && !recorded.has(line.split(" ")[0]),
  );
  expect(invented, "changes that were heard and never made").toEqual([]);

  const last = new Map();
  const early = [];
  // An expiry claims no tree, so it has no one place among that tree's writes.
  for (const change of changes.filter(({ request_id }) => request_id !== "")) {
    for (const path of [change.resource_path, change.from?.path].filter(Boolean)) {
      const tree = path.split("/", 2).join("/");
      if (turnOf(change) < last.get(tree)) early.push(change);
      last.set(tree, turnOf(change));
    }
  }
  expect(early, "changes that were heard out of their tree's order").toEqual([]);
  return `${turns.size}, and ${lines.length - turns.size} repeats`;
}
