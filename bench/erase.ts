/** What erasing the expired publisher `full` costs the server and its other callers. */

import { setTimeout as sleep } from "node:timers/promises";
import { MongoClient } from "mongodb";
import { calls } from "./calls.js";
import { median, runLoad } from "./load.js";
import { printTable, ratio, whole } from "./report.js";
import { startService } from "./servers.js";

const BASELINE_SAMPLES = 4;
const MAX_SAMPLES = 300;

export async function eraseTree(uri: string): Promise<void> {
  const server = await startService("--mongodb-uri", uri, "--retention", "1s");
  const mongo = new MongoClient(uri);
  let created = 0;
  async function sample() {
    const get = await runLoad(server, { seconds: 2, request: () => calls.get("empty") });
    const create = await runLoad(server, {
      seconds: 2,
      request: () => calls.create(`p${created++}`),
    });
    return {
      get: get.perSecond,
      create: create.perSecond,
      memory: (await server.memory()).residentMiB,
    };
  }
  type Sample = Awaited<ReturnType<typeof sample>>;
  const [before, during]: [Sample[], Sample[]] = [[], []];
  await sample();
  while (before.length < BASELINE_SAMPLES) before.push(await sample());

  console.error("Erasing under load…");
  await runLoad(server, { count: 1, request: () => calls.delete("full") });
  await sleep(1000);
  const started = performance.now();
  while (await mongo.db().collection("books").findOne()) {
    if (during.push(await sample()) > MAX_SAMPLES) throw new Error("The erasing did not end");
  }
  const seconds = (performance.now() - started) / 1000;
  await Promise.all([server.stop(), mongo.close()]);

  const row = (name: string, figure: keyof Sample): string[] => {
    const [a = 0, b = 0] = [before, during].map((samples) =>
      median(samples.map((one) => one[figure])),
    );
    return [name, whole(a), whole(b), ratio(b, a)];
  };
  const memory = during.map((one) => one.memory);
  const range = `${whole(Math.min(...memory))} to ${whole(Math.max(...memory))} MiB`;
  printTable(
    `Erasing 1,000,000 books under load took ${whole(seconds)} s, in ${range}`,
    ["", "before", "during", "ratio"],
    [row("Get, calls/s", "get"), row("Create, calls/s", "create"), row("Memory, MiB", "memory")],
  );
}
