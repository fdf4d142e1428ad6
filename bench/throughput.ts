/**
 * Calls a second. With BENCH_BASELINE, the folder of another built checkout, the two take turns
 * call by call, so that drift hits both alike.
 */

import { calls, type Request } from "./calls.js";
import type { Transport } from "./clients.js";
import { type Figures, type Load, median, randomBelow, runLoad } from "./load.js";
import { printTable, ratio, tenths, whole } from "./report.js";
import { type Server, startBaseline, startService, withMongod } from "./servers.js";
import { ROUNDS } from "./turns.js";

const READ_SECONDS = 1;
const BOOKS_EACH = 10;
const FLAGS = process.env.BENCH_FLAGS?.split(" ") ?? [];

interface Setup {
  transport: Transport;
  callers: number;
  /** How many resources each write touches in a round. */
  count: number;
}

const SETUPS: Setup[] = [
  { transport: "gRPC", callers: 64, count: 3000 },
  { transport: "REST", callers: 64, count: 3000 },
  { transport: "gRPC", callers: 1, count: 200 },
];

/** In the order that they run in. The books go under publishers that are not deleted. */
function loadsOf({ count, callers }: Setup, prefix: string): Record<string, Load> {
  const id = (index: number): string => `${prefix}-${index}`;
  const holder = (index: number): string => `publishers/${id(Math.floor(index / BOOKS_EACH))}`;
  const holders = count / BOOKS_EACH;
  const reading = (request: (index: number) => Request): Load => ({
    seconds: callers > 1 ? READ_SECONDS : READ_SECONDS / 2,
    request: () => request(randomBelow(count)),
  });
  return {
    Create: { count: holders + count, request: (index) => calls.create(id(index)) },
    "Create a book": { count, request: (index) => calls.createBook(holder(index), `b${index}`) },
    Get: reading((index) => calls.get(id(index))),
    "List, the same page": reading(calls.list),
    "List books": reading((index) => calls.listBooks(holder(index))),
    Update: { count, request: (index) => calls.update(id(holders + index), `new-${id(index)}`) },
    Delete: { count, request: (index) => calls.delete(id(holders + index)) },
    Undelete: { count, request: (index) => calls.undelete(id(holders + index)) },
  };
}

/** The figures of each round, by setup and call, for the service and then for its baseline. */
type Results = Map<string, Figures[][]>;

export function throughput(): Promise<void> {
  return withMongod(async (uriOf) => {
    const folder = process.env.BENCH_BASELINE;
    const servers: Server[] = [await startService("--mongodb-uri", uriOf("service"), ...FLAGS)];
    if (folder) servers.push(await startBaseline(folder, "--mongodb-uri", uriOf("baseline")));
    const results: Results = new Map();
    for (let round = 0; round <= ROUNDS; round++) {
      // The first round only warms the JIT compiler up.
      console.error(round === 0 ? "Warming up…" : `Round ${round} of ${ROUNDS}…`);
      for (const [index, setup] of SETUPS.entries()) {
        for (const [call, load] of Object.entries(loadsOf(setup, `r${round}-${index}`))) {
          const figures: Figures[] = [];
          const { transport, callers } = setup;
          // Each goes first in every other round.
          for (const server of round % 2 === 0 ? servers : servers.toReversed()) {
            figures[servers.indexOf(server)] = await runLoad(server, {
              transport,
              callers,
              ...load,
            });
          }
          const name = `${transport} ${call} | ${callers}`;
          if (round > 0) results.set(name, [...(results.get(name) ?? []), figures]);
        }
      }
    }
    print(results, (await servers[0]?.memory())?.peakMiB ?? 0);
    await Promise.all(servers.map((server) => server.stop()));
  });
}

function print(results: Results, peakMiB: number): void {
  const rows = [...results].map(([name, rounds]) => {
    const of = (figure: keyof Figures, server = 0): number =>
      median(rounds.flatMap((figures) => figures[server]?.[figure] ?? []));
    const ratios = rounds.flatMap(([own, other]) =>
      own && other ? own.perSecond / other.perSecond : [],
    );
    const against =
      ratios.length > 0 ? `${ratio(median(ratios), 1)} of ${whole(of("perSecond", 1))}` : "";
    return [name, whole(of("perSecond")), tenths(of("p50")), tenths(of("p99")), against];
  });
  printTable(
    `Throughput, the median of ${ROUNDS} rounds; memory peaked at ${whole(peakMiB)} MiB`,
    ["Call", "Callers", "Calls/s", "p50 ms", "p99 ms", "Baseline"],
    rows,
  );
}
