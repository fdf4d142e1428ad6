/** From the start of the process to ready, with the embedded database and its binary cached. */

import { median } from "./load.js";
import { printTable, tenths } from "./report.js";
import { startService, withFolder } from "./servers.js";

const ROUNDS = 3;

async function secondsToReady(folder: string): Promise<number> {
  const started = performance.now();
  const server = await startService("--data-dir", folder);
  const seconds = (performance.now() - started) / 1000;
  await server.stop();
  return seconds;
}

export async function startUp(): Promise<void> {
  const first: number[] = [];
  const again: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    await withFolder(async (folder) => {
      first.push(await secondsToReady(folder));
      again.push(await secondsToReady(folder));
    });
  }
  printTable(
    "Start to ready",
    ["data folder", "seconds"],
    [
      ["new", tenths(median(first))],
      ["used before", tenths(median(again))],
    ],
  );
}
