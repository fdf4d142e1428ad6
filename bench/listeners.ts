/** A listener that does nothing: its cost to writers, its delay, and a long backlog. */

import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { MongoClient } from "mongodb";
import { connectBookstore } from "../src/exports/client.js";
import { BOOK, calls } from "./calls.js";
import type { Figures } from "./load.js";
import { median, randomBelow, runLoad, timeOf } from "./load.js";
import { printTable, whole } from "./report.js";
import { seedBacklog, writeUpdate } from "./seed.js";
import type { Server } from "./servers.js";
import { startService, startVariant, withMongod } from "./servers.js";
import { levelsOf } from "./sizes.js";
import { Turns } from "./turns.js";

const COUNT = 6000;
const BACKLOG = Number(process.env.BENCH_ROWS ?? 1_000_000);

export const listeners = (): Promise<void> =>
  withMongod(async (uriOf) => {
    await cost(uriOf);
    await catchingUp(uriOf("backlog"));
  });

async function heardBy({ httpUrl }: Server): Promise<number> {
  const page = await (await fetch(`${httpUrl}/metrics`)).text();
  return Number(/result="heard"\} (\d+)/.exec(page)?.[1]);
}

/** The milliseconds until it has heard this many. */
async function untilHeard(server: Server, count: number): Promise<number> {
  const started = performance.now();
  while ((await heardBy(server)) < count) await sleep(10);
  return performance.now() - started;
}

async function cost(uriOf: (database: string) => string): Promise<void> {
  const heard = await startVariant("listener", "--mongodb-uri", uriOf("heard"));
  const plain = await startService("--mongodb-uri", uriOf("plain"));
  const turns = new Turns();
  const lags: number[] = [];
  const memory: number[] = [];
  let total = 0;
  for (const round of turns.rounds()) {
    const writes = {
      Create: calls.create,
      Update: (id: string) => calls.update(id, "new"),
      Delete: calls.delete,
    };
    for (const [name, call] of Object.entries(writes)) {
      const load = { count: COUNT, request: (index: number) => call(`r${round}-${index}`) };
      async function withListener(): Promise<Figures> {
        const figures = await runLoad(heard, load);
        total += COUNT;
        lags.push(await untilHeard(heard, total));
        memory.push((await heard.memory()).residentMiB);
        return figures;
      }
      await turns.take(`gRPC ${name}`, withListener, () => runLoad(plain, load));
    }
  }
  turns.print("64 callers", "With a listener", "Without");

  const delays: number[] = [];
  for (let index = 0; index < 20; index++) {
    await sleep(300 + randomBelow(250));
    await runLoad(heard, { count: 1, request: () => calls.create(`idle-${index}`) });
    delays.push(await untilHeard(heard, ++total));
  }
  printTable(
    "Until the last change is heard, ms",
    ["", "Median", "Longest", "MiB, first and last third"],
    [
      ["After 64 writers", whole(median(lags)), whole(Math.max(...lags)), levelsOf(memory)],
      ["On an idle server", whole(median(delays)), whole(Math.max(...delays)), ""],
    ],
  );
  await Promise.all([heard.stop(), plain.stop()]);
}

async function catchingUp(uri: string): Promise<void> {
  const mongo = new MongoClient(uri);
  const deaf = await startVariant("deaf", "--mongodb-uri", uri);
  await writeUpdate(deaf);
  await deaf.stop();
  await seedBacklog(mongo.db(), BACKLOG);
  const server = await startVariant("listener", "--mongodb-uri", uri);
  const client = connectBookstore(server.grpcAddress);
  const books = mongo.db().collection("books");

  async function others(): Promise<number[]> {
    const get = await runLoad(server, { seconds: 3, request: () => calls.get("model") });
    const create = await runLoad(server, { seconds: 3, request: () => calls.create(randomUUID()) });
    const erasing = await timeOf(async () => {
      const { path } = await client.createPublisher({ publisher: {} });
      await client.createBook({ parent: path, book: BOOK });
      await client.purgePublisher({ path, force: true });
      while (await books.findOne()) await sleep(2);
    }, 5);
    return [get.perSecond, create.perSecond, erasing];
  }

  await untilHeard(server, 1);
  const started = performance.now();
  await others();
  const busy = await others();
  if ((await heardBy(server)) >= BACKLOG) throw new Error("The backlog ended too soon");
  const memory: number[] = [];
  while ((await heardBy(server)) < BACKLOG) {
    await sleep(2000);
    memory.push((await server.memory()).residentMiB);
  }
  const seconds = (performance.now() - started) / 1000;
  await sleep(10_000);
  const idle = await others();
  const names = ["Get/s", "Create/s", "Make, purge and erase a small tree, ms"];
  printTable(
    `A backlog of ${whole(BACKLOG)} took ${whole(seconds)} s; ` +
      `MiB in its first and last third: ${levelsOf(memory)}`,
    ["", "Meanwhile", "Afterwards"],
    names.map((name, at) => [name, whole(busy[at] ?? 0), whole(idle[at] ?? 0)]),
  );
  client.close();
  await Promise.all([server.stop(), mongo.close()]);
}
