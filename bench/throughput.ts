/** The service against its two baselines. They take turns call by call, so drift hits all alike. */

import { calls, type Request } from "./calls.js";
import type { Transport } from "./clients.js";
import { type Figures, median, randomBelow, runLoad } from "./load.js";
import { printTable, ratio, tenths, whole } from "./report.js";
import { type Server, startCeiling, startService, withMongod } from "./servers.js";

const ROUNDS = 7;
const SECONDS = 1.25;

interface Setup {
  transport: Transport;
  callers: number;
}

const SETUPS: Setup[] = [
  { transport: "gRPC", callers: 64 },
  { transport: "REST", callers: 64 },
  { transport: "gRPC", callers: 1 },
];

/** The figures of one round, by server and call. */
type Round = Map<string, Figures>;

/** Creates for a fixed time, then gets, deletes and undeletes what it created. */
async function runRound(
  servers: Record<string, Server>,
  setup: Setup,
  prefix: string,
): Promise<Round> {
  const round: Round = new Map();
  const id = (index: number): string => `${prefix}-${index}`;
  const measure = async (call: string, request: (index: number, created: number) => Request) => {
    for (const [name, server] of Object.entries(servers)) {
      if (name === "ceiling" && setup.callers === 1) continue;
      const created = round.get(`${name} Create`)?.count ?? 0;
      const end = /delete/i.test(call) ? { count: created } : { seconds: SECONDS };
      const load = { ...setup, ...end, request: (index: number) => request(index, created) };
      round.set(`${name} ${call}`, await runLoad(server, load));
    }
  };
  await measure("Create", (index) => calls.create(id(index)));
  if (setup.callers > 1 && servers.service) {
    const request = (index: number) => calls.createBook(`publishers/${id(0)}`, `b${index}`);
    round.set(
      "service Book",
      await runLoad(servers.service, { ...setup, seconds: SECONDS, request }),
    );
  }
  await measure("Get", (_, created) => calls.get(id(randomBelow(created))));
  await measure("Delete", (index) => calls.delete(id(index)));
  await measure("Undelete", (index) => calls.undelete(id(index)));
  return round;
}

export function throughput(): Promise<void> {
  return withMongod(async (uriOf) => {
    const servers = {
      service: await startService("--mongodb-uri", uriOf("service")),
      ceiling: await startCeiling(),
      unbatched: await startService("--mongodb-uri", uriOf("unbatched"), "--max-batch", "1"),
    };
    const results = new Map<Setup, Round[]>(SETUPS.map((setup) => [setup, []]));
    for (let number = 0; number <= ROUNDS; number++) {
      // The first round only warms the JIT compiler up.
      console.error(number === 0 ? "Warming up…" : `Round ${number} of ${ROUNDS}…`);
      for (const [index, setup] of SETUPS.entries()) {
        const round = await runRound(servers, setup, `r${number}-${index}`);
        if (number > 0) results.get(setup)?.push(round);
      }
    }
    print(results);
    const peaks: string[][] = [];
    for (const [name, server] of Object.entries(servers)) {
      peaks.push([name, whole((await server.memory()).peakMiB)]);
      await server.stop();
    }
    printTable("Peak memory", ["process", "MiB"], peaks);
  });
}

const figures = (rounds: Round[], key: string, figure: keyof Figures = "perSecond"): number[] =>
  rounds.flatMap((round) => round.get(key)?.[figure] ?? []);

/** The median of each round's own ratio, with the rate that it is a share of. */
function against(rounds: Round[], key: string, baseline: string): string {
  const [own, other] = [figures(rounds, key), figures(rounds, baseline)];
  if (own.length === 0 || other.length === 0) return "";
  const ratios = own.map((rate, index) => rate / (other[index] ?? Number.NaN));
  return `${ratio(median(ratios), 1)} of ${whole(median(other))}`;
}

function print(results: Map<Setup, Round[]>): void {
  const rows = [...results].flatMap(([{ transport, callers }, rounds]) =>
    ["Create", "Get", "Delete", "Undelete"].map((call) => {
      const key = `service ${call}`;
      return [
        `${transport} ${call}`,
        String(callers),
        whole(median(figures(rounds, key))),
        tenths(median(figures(rounds, key, "p50"))),
        tenths(median(figures(rounds, key, "p99"))),
        against(rounds, key, `ceiling ${call}`),
        against(rounds, key, `unbatched ${call}`),
      ];
    }),
  );
  const header = ["Call", "Callers", "Calls/s", "p50 ms", "p99 ms", "Ceiling", "Batching off"];
  printTable(`Throughput, the median of ${ROUNDS} rounds`, header, rows);

  const ratios = [...results]
    .filter(([{ callers }]) => callers > 1)
    .map(([{ transport }, rounds]) => [
      transport,
      against(rounds, "service Undelete", "service Delete"),
      against(rounds, "service Book", "service Create"),
    ]);
  printTable("Ratios", ["", "Undelete to Delete", "Books of one publisher to publishers"], ratios);
}
