/** The History service with 1,000,000 changes, against 10,000. */

import { setTimeout as sleep } from "node:timers/promises";
import { connectHistory, type HistoryClient, UndoChangesResult } from "../src/exports/client.js";
import { calls } from "./calls.js";
import { runLoad, timeOf } from "./load.js";
import { printTable, ratio, whole } from "./report.js";
import type { Seeded } from "./seed.js";
import { seedHistory } from "./seed.js";
import { withMongod } from "./servers.js";
import { compareSizes, levelsOf } from "./sizes.js";

const FEW = 10_000;
const MANY = Number(process.env.BENCH_ROWS ?? 1_000_000);
const RESOURCES = 20_000;
const UPDATES = 100_000;
const PATIENT = { timeoutMs: 300_000 };

type Query = Parameters<HistoryClient["listChanges"]>[0];

export function history(): Promise<void> {
  return withMongod(async (uriOf) => {
    const few = await seedHistory(uriOf("few"), FEW);
    const many = await seedHistory(uriOf("many"), MANY);
    const small = connectHistory(few.server.grpcAddress);
    const large = connectHistory(many.server.grpcAddress);
    const ofFew = await queriesFor(small, FEW);
    const pages = Object.entries(await queriesFor(large, MANY)).map(([name, query]) => ({
      name,
      few: () => small.listChanges(ofFew[name] ?? {}),
      many: () => large.listChanges(query),
    }));
    await compareSizes("ListChanges", [FEW, MANY], pages);
    const summary = await timeOf(() => large.summarizeChanges({}, PATIENT), 1);
    console.log(`\nSummarizeChanges of the whole takes ${whole(summary)} ms.`);
    await undo(large, many);
    await sizes(few);
    for (const client of [small, large]) client.close();
    await Promise.all([few.close(), many.close()]);
  });
}

async function queriesFor(client: HistoryClient, count: number): Promise<Record<string, Query>> {
  const { results, nextPageToken } = await client.listChanges({ skip: count - 100 }, PATIENT);
  const after = (ms: number) =>
    `timestamp("${new Date(Number(results[0]?.changeTime) + ms).toISOString()}")`;
  return {
    "The first page": {},
    "The last page": { pageToken: nextPageToken },
    "A span of time": {
      filter: `change_time >= ${after(count / 2)} && change_time < ${after(count / 2 + 500)}`,
    },
    "One resource's history": { filter: 'resource_path == "publishers/r0000007"' },
  };
}

/** Of real changes: the seeded ones would compress better. */
async function sizes({ server, db }: Seeded): Promise<void> {
  const table = db.collection("engine.changes");
  const rows: string[][] = [];
  const writes = {
    Create: calls.create,
    "Update of a sentence": (id: string) => calls.update(id, `new-${id}`),
    Delete: calls.delete,
  };
  async function measure(): Promise<number[]> {
    await db.admin().command({ fsync: 1 });
    const { size, storageSize, freeStorageSize, totalIndexSize } = await db.command({
      collStats: table.collectionName,
    });
    return [size, storageSize - freeStorageSize + totalIndexSize];
  }
  for (const [name, call] of Object.entries(writes)) {
    const before = await measure();
    await runLoad(server, { count: RESOURCES, request: (index) => call(`p${index}`) });
    rows.push([
      name,
      ...(await measure()).map((bytes, at) => whole((bytes - (before[at] ?? 0)) / RESOURCES)),
    ]);
  }
  printTable("Bytes of a change", ["", "As BSON", "On disk, with its indexes"], rows);
}

async function undo(client: HistoryClient, { server }: Seeded): Promise<void> {
  await runLoad(server, { count: RESOURCES, request: (index) => calls.create(`p${index}`) });
  const since = new Date().toISOString();
  const update = await runLoad(server, {
    count: UPDATES,
    request: (index) => calls.update(`p${index % RESOURCES}`, String(index)),
  });
  const rows: string[][] = [];
  for (const validateOnly of [true, false]) {
    const started = performance.now();
    let operation = await client.undoChanges(
      { filter: `change_time >= timestamp("${since}")`, validateOnly },
      PATIENT,
    );
    const memory: number[] = [];
    while (!operation.done) {
      await sleep(200);
      memory.push((await server.memory()).residentMiB);
      operation = await client.getOperation(operation);
    }
    const { undoneCount } = UndoChangesResult.decode(operation.response?.value ?? new Uint8Array());
    if (undoneCount !== update.count) throw new Error(`${undoneCount} changes were undone`);
    const perSecond = (undoneCount * 1000) / (performance.now() - started);
    rows.push([
      validateOnly ? "Its preview" : "An undo",
      whole(perSecond),
      whole(update.perSecond),
      ratio(perSecond, update.perSecond),
      levelsOf(memory),
    ]);
  }
  printTable(
    `Undoing ${whole(update.count)} updates`,
    ["", "Changes/s", "Update/s, 64 callers", "Ratio", "MiB, first and last third"],
    rows,
  );
}
