/** A closed loop of callers, and the figures of one run of it. */

import type { Request } from "./calls.js";
import { grpcClient, restClient, type Transport } from "./clients.js";
import type { Server } from "./servers.js";

export interface Figures {
  count: number;
  perSecond: number;
  p50: number;
  p99: number;
}

export interface Load {
  transport?: Transport;
  callers?: number;
  /** The run ends after this many seconds or this many calls, whichever comes first. */
  seconds?: number;
  count?: number;
  request(index: number): Request;
}

/** A wrong answer ends the benchmark: a figure for failing calls would mean nothing. */
export async function runLoad(server: Server, load: Load): Promise<Figures> {
  const {
    transport = "gRPC",
    callers = 64,
    seconds = 120,
    count = Number.POSITIVE_INFINITY,
  } = load;
  const client = transport === "gRPC" ? grpcClient(server.grpcAddress) : restClient(server.httpUrl);
  const latencies: number[] = [];
  const started = performance.now();
  let next = 0;
  async function caller(): Promise<void> {
    while (next < count && performance.now() - started < seconds * 1000) {
      const request = load.request(next);
      next++;
      const sent = performance.now();
      const answer = await client.send(request);
      latencies.push(performance.now() - sent);
      if (!answer.includes(request.expected)) throw new Error(`${request.line}: a wrong answer`);
    }
  }
  await Promise.all(Array.from({ length: callers }, caller)).finally(client.close);
  const perSecond = (latencies.length * 1000) / (performance.now() - started);
  return {
    count: latencies.length,
    perSecond,
    p50: quantile(latencies, 0.5),
    p99: quantile(latencies, 0.99),
  };
}

/** The median time of a call by one caller, in milliseconds, after a few to warm up. */
export async function timeOf(
  call: (index: number) => Promise<unknown>,
  count = 31,
): Promise<number> {
  const times: number[] = [];
  for (let index = 0; index < count + Math.ceil(count / 3); index++) {
    const started = performance.now();
    await call(index);
    times.push(performance.now() - started);
  }
  return median(times.slice(-count));
}

const quantile = (values: readonly number[], fraction: number): number =>
  Float64Array.from(values).sort()[Math.floor(values.length * fraction)] ?? Number.NaN;

export const median = (values: readonly number[]): number => quantile(values, 0.5);

export const randomBelow = (limit: number): number => Math.floor(Math.random() * limit);
