/** The server's memory through ten minutes of creating, getting, deleting and undeleting. */

import { calls } from "./calls.js";
import { median, runLoad } from "./load.js";
import { printTable, whole } from "./report.js";
import { startService, withFolder } from "./servers.js";

const MINUTES = 10;
const COUNT = 2000;

export function memory(): Promise<void> {
  return withFolder(async (folder) => {
    const server = await startService("--data-dir", folder);
    const started = performance.now();
    const samples: number[][] = Array.from({ length: MINUTES }, () => []);
    let total = 0;
    for (let round = 0; ; round++) {
      const minute = samples[Math.floor((performance.now() - started) / 60_000)];
      if (!minute) break;
      const transport = round % 2 === 0 ? "gRPC" : "REST";
      for (const call of [calls.create, calls.get, calls.delete, calls.undelete]) {
        const request = (index: number) => call(`r${round}-${index}`);
        const { count } = await runLoad(server, { transport, count: COUNT, request });
        total += count;
      }
      minute.push((await server.memory()).residentMiB);
    }
    const { peakMiB } = await server.memory();
    await server.stop();
    printTable(
      `Memory through ${whole(total)} calls; the peak was ${whole(peakMiB)} MiB`,
      ["minute", ...samples.map((_, index) => String(index + 1))],
      [["median MiB", ...samples.map((minute) => whole(median(minute)))]],
    );
  });
}
