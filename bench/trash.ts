/** The Trash service with 1,000,000 entries over all collections, against 10,000. */

import { setTimeout as sleep } from "node:timers/promises";
import { connectTrash, RestoreTrashMetadata, type TrashClient } from "../src/exports/client.js";
import { calls } from "./calls.js";
import { runLoad, timeOf } from "./load.js";
import { printTable, ratio, whole } from "./report.js";
import { type Seeded, seedTrash } from "./seed.js";
import { withMongod } from "./servers.js";
import { compareSizes, levelsOf } from "./sizes.js";

const FEW = 10_000;
const MANY = Number(process.env.BENCH_ROWS ?? 1_000_000);
const RESTORE_SECONDS = 60;
const PATIENT = { timeoutMs: 300_000 };

type Query = Parameters<TrashClient["listTrash"]>[0];

export function trash(): Promise<void> {
  return withMongod(async (uriOf) => {
    const few = await seedTrash(uriOf("few"), FEW);
    const many = await seedTrash(uriOf("many"), MANY);
    const small = connectTrash(few.server.grpcAddress);
    const large = connectTrash(many.server.grpcAddress);
    await pages(small, large);
    await summary(large, many);
    await restore(large, many);
    for (const client of [small, large]) client.close();
    await Promise.all([few.close(), many.close()]);
  });
}

async function queriesFor(client: TrashClient, count: number): Promise<Record<string, Query>> {
  const { oldestDeleteTime = new Date() } = await client.summarizeTrash({}, PATIENT);
  const middle = new Date(oldestDeleteTime.getTime() + count / 2).toISOString();
  const { nextPageToken } = await client.listTrash({ skip: count - 100 }, PATIENT);
  return {
    "The first page": {},
    "The last page": { pageToken: nextPageToken },
    "By delete_time": { filter: `delete_time < timestamp("${middle}")` },
    "By deleter": { filter: 'deleter == "user-1"' },
    "By a deleter who has none": { filter: 'deleter == "nobody"' },
    "Under one publisher": { filter: 'original_path.startsWith("publishers/r0000007/")' },
  };
}

async function pages(small: TrashClient, large: TrashClient): Promise<void> {
  const ofFew = await queriesFor(small, FEW);
  const reads = Object.entries(await queriesFor(large, MANY)).map(([name, query]) => ({
    name,
    few: () => small.listTrash(ofFew[name] ?? {}),
    many: () => large.listTrash(query),
  }));
  await compareSizes("ListTrash", [FEW, MANY], reads);
}

async function summary(client: TrashClient, { db }: Seeded): Promise<void> {
  const tables = await db.listCollections({ name: /^deleted_/ }).toArray();
  const scan = await timeOf(async () => {
    for (const { name } of tables) {
      await db.collection(name).countDocuments({}, { hint: "delete_time_1__id_1" });
    }
  }, 3);
  const time = await timeOf(async () => {
    const { totalCount } = await client.summarizeTrash({}, PATIENT);
    if (totalCount !== MANY) throw new Error(`The summary counts ${totalCount}`);
  }, 3);
  printTable(
    "SummarizeTrash, ms",
    ["The whole", "One scan of an index", "Ratio"],
    [[whole(time), whole(scan), ratio(time, scan)]],
  );
}

/** Restores everything for a minute, which is through the top level and into the children. */
async function restore(client: TrashClient, { server }: Seeded): Promise<void> {
  const each = (call: typeof calls.create) =>
    runLoad(server, { count: 15_000, request: (index) => call(`p${index}`) });
  await each(calls.create);
  await each(calls.delete);
  const undelete = await each(calls.undelete);

  const started = performance.now();
  const { path } = await client.restoreTrash({ filter: "true" }, PATIENT);
  const memory: number[] = [];
  let restored = 0;
  while (memory.length < RESTORE_SECONDS && restored < MANY) {
    await sleep(1000);
    memory.push((await server.memory()).residentMiB);
    const { metadata } = await client.getOperation({ path });
    restored = RestoreTrashMetadata.decode(metadata?.value ?? new Uint8Array()).restoredCount;
  }
  const perSecond = (restored * 1000) / (performance.now() - started);
  await client.cancelOperation({ path });
  printTable(
    `RestoreTrash brought back ${whole(restored)} entries`,
    ["Entries/s", "Undelete/s, 64 callers", "Ratio", "MiB, first and last third"],
    [
      [
        whole(perSecond),
        whole(undelete.perSecond),
        ratio(perSecond, undelete.perSecond),
        levelsOf(memory),
      ],
    ],
  );
}
