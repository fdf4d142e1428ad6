/**
 * The service against its two baselines, in rounds that take turns so that drift hits all alike.
 */

import { calls } from "./calls.js";
import type { Transport } from "./clients.js";
import { type Figures, median, randomBelow, runLoad } from "./load.js";
import { printTable, ratio, tenths, whole } from "./report.js";
import { type Server, startCeiling, startService, withMongod } from "./servers.js";

const ROUNDS = 3;
const SECONDS = 2;
const TRANSPORTS: Transport[] = ["gRPC", "REST"];

class Results {
  private readonly runs = new Map<string, Figures[]>();

  add(key: string, figures: Figures): void {
    this.runs.set(key, [...(this.runs.get(key) ?? []), figures]);
  }

  median(key: string, figure: keyof Figures = "perSecond"): number {
    return median((this.runs.get(key) ?? []).map((figures) => figures[figure]));
  }
}

/** Creates for a fixed time, then gets, deletes and undeletes what it created. */
async function cycle(
  server: Server,
  transport: Transport,
  callers: number,
  prefix: string,
): Promise<Record<string, Figures>> {
  const load = { transport, callers };
  const id = (index: number): string => `${prefix}-${index}`;
  const Create = await runLoad(server, {
    ...load,
    seconds: SECONDS,
    request: (i) => calls.create(id(i)),
  });
  const { count } = Create;
  const Get = await runLoad(server, {
    ...load,
    seconds: SECONDS,
    request: () => calls.get(id(randomBelow(count))),
  });
  const Delete = await runLoad(server, { ...load, count, request: (i) => calls.delete(id(i)) });
  const Undelete = await runLoad(server, { ...load, count, request: (i) => calls.undelete(id(i)) });
  return { Create, Get, Delete, Undelete };
}

async function measure(servers: Record<string, Server>, service: Server): Promise<Results> {
  const results = new Results();
  // Round 0 warms the JIT compiler up, and is not counted.
  for (let round = 0; round <= ROUNDS; round++) {
    console.error(round === 0 ? "Warming up…" : `Round ${round} of ${ROUNDS}…`);
    const record = round === 0 ? new Results() : results;
    for (const transport of TRANSPORTS) {
      for (const [name, server] of Object.entries(servers)) {
        const callers = name === "ceiling" || transport === "REST" ? [64] : [64, 1];
        for (const each of callers) {
          const prefix = `r${round}-${transport}-${each}`.toLowerCase();
          for (const [call, figures] of Object.entries(
            await cycle(server, transport, each, prefix),
          )) {
            record.add(`${name} ${transport} ${call} ${each}`, figures);
          }
          if (server !== service || each === 1) continue;
          const request = (index: number) =>
            calls.createBook(`publishers/${prefix}-0`, `b${index}`);
          record.add(
            `books ${transport}`,
            await runLoad(server, { transport, seconds: SECONDS, request }),
          );
        }
      }
    }
  }
  return results;
}

export function throughput(): Promise<void> {
  return withMongod(async (uriOf) => {
    const service = await startService("--mongodb-uri", uriOf("service"));
    const unbatched = await startService("--mongodb-uri", uriOf("unbatched"), "--max-batch", "1");
    const servers = { service, ceiling: await startCeiling(), unbatched };
    print(await measure(servers, service));
    const peaks: string[][] = [];
    for (const [name, server] of Object.entries(servers)) {
      peaks.push([name, whole((await server.memory()).peakMiB)]);
      await server.stop();
    }
    printTable("Peak memory", ["process", "MiB"], peaks);
  });
}

function print(results: Results): void {
  const row = (transport: Transport, call: string, callers: number): string[] => {
    const of = (name: string, figure?: keyof Figures) =>
      results.median(`${name} ${transport} ${call} ${callers}`, figure);
    const against = (name: string) =>
      Number.isNaN(of(name)) ? "" : `${ratio(of("service"), of(name))} of ${whole(of(name))}`;
    const latencies = [tenths(of("service", "p50")), tenths(of("service", "p99"))];
    return [
      `${transport} ${call}`,
      String(callers),
      whole(of("service")),
      ...latencies,
      against("ceiling"),
      against("unbatched"),
    ];
  };
  const names = ["Create", "Get", "Delete", "Undelete"];
  printTable(
    `Throughput, the median of ${ROUNDS} rounds`,
    [
      "call",
      "callers",
      "calls/s",
      "p50 ms",
      "p99 ms",
      "against the ceiling",
      "against batching off",
    ],
    [
      ...TRANSPORTS.flatMap((transport) => names.map((call) => row(transport, call, 64))),
      ...names.map((call) => row("gRPC", call, 1)),
    ],
  );
  const rate = (transport: Transport, call: string) =>
    results.median(`service ${transport} ${call} 64`);
  printTable(
    "Ratios",
    ["", ...TRANSPORTS],
    [
      [
        "Undelete against Delete",
        ...TRANSPORTS.map((one) => ratio(rate(one, "Undelete"), rate(one, "Delete"))),
      ],
      [
        "Books under one publisher against publishers",
        ...TRANSPORTS.map((one) => ratio(results.median(`books ${one}`), rate(one, "Create"))),
      ],
    ],
  );
}
