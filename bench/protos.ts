/** The Bookstore from its protos alone against the Bookstore on its stubs. They take turns. */

import { calls, type Request } from "./calls.js";
import type { Transport } from "./clients.js";
import { median, runLoad } from "./load.js";
import { printTable, ratio, whole } from "./report.js";
import { startService, withMongod } from "./servers.js";

const WARM_UP_ROUNDS = 2;
const ROUNDS = 10;
const CALLS = 640;

const WRITES: Record<string, (id: string) => Request> = {
  Create: calls.create,
  Delete: calls.delete,
  Undelete: calls.undelete,
};

export function protos(): Promise<void> {
  return withMongod(async (uriOf) => {
    const stubs = await startService("--mongodb-uri", uriOf("stubs"));
    const plain = await startService("--mongodb-uri", uriOf("protos"), "--proto", "proto");
    const rates = new Map<string, { stubs: number; plain: number }[]>();
    for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      console.error(round < 0 ? "Warming up…" : `Round ${round + 1} of ${ROUNDS}…`);
      for (const transport of ["gRPC", "REST"] satisfies Transport[]) {
        for (const [name, call] of Object.entries(WRITES)) {
          const request = (index: number) => call(`${transport.toLowerCase()}${round}-${index}`);
          const rateOf = new Map<unknown, number>();
          // Each goes first in every other round.
          const turns = round % 2 === 0 ? [stubs, plain] : [plain, stubs];
          for (const server of turns) {
            const { perSecond } = await runLoad(server, { transport, count: CALLS, request });
            rateOf.set(server, perSecond);
          }
          const key = `${transport} ${name}`;
          const pair = { stubs: rateOf.get(stubs) ?? 0, plain: rateOf.get(plain) ?? 0 };
          if (round >= 0) rates.set(key, [...(rates.get(key) ?? []), pair]);
        }
      }
    }
    const rows = [...rates].map(([key, pairs]) => [
      key,
      whole(median(pairs.map((pair) => pair.plain))),
      whole(median(pairs.map((pair) => pair.stubs))),
      ratio(median(pairs.map((pair) => pair.plain / pair.stubs)), 1),
    ]);
    const header = ["Call", "With --proto, calls/s", "With stubs, calls/s", "Ratio"];
    printTable(`From protos against stubs, the median of ${ROUNDS} rounds`, header, rows);
    await Promise.all([stubs.stop(), plain.stop()]);
  });
}
