/** Prometheus metrics. Labels never hold a caller's text, so their number is fixed. */

import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Call } from "../call/call.js";
import type { Page } from "../rest/page.js";
import type { QueueObserver } from "../store/queues/waiting.js";

const LATENCY_SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30];
const BATCH_SIZES = [1, 2, 4, 8, 16, 32, 64, 128];

export class Metrics implements QueueObserver {
  private readonly registry = new Registry();
  private readonly calls: Counter;
  private readonly latency: Histogram;
  private readonly batches: Histogram;
  private readonly retries: Counter;

  constructor(private readonly prefix: string) {
    this.calls = new Counter(
      this.named("calls_total", "Calls answered.", "method", "transport", "code"),
    );
    this.latency = new Histogram({
      ...this.named("call_seconds", "Time to answer a call.", "method"),
      buckets: LATENCY_SECONDS,
    });
    this.batches = new Histogram({
      ...this.named("batch_size", "Calls that shared a transaction or a snapshot.", "kind"),
      buckets: BATCH_SIZES,
    });
    this.retries = new Counter(
      this.named("retries_total", "Transactions that were run again.", "cause"),
    );
  }

  /** The process's own figures: memory, CPU and event-loop lag. They cannot be stopped again. */
  includeProcess(): void {
    collectDefaultMetrics({ register: this.registry });
  }

  /** `read` is asked at each scrape. */
  gauge(name: string, help: string, read: () => number | Promise<number>): void {
    const gauge: Gauge = new Gauge({
      ...this.named(name, help),
      collect: async () => gauge.set(await read()),
    });
  }

  call({ method, arrival }: Call, code: string, milliseconds: number): void {
    this.calls.inc({ method: method.name, transport: arrival.transport, code });
    this.latency.observe({ method: method.name }, milliseconds / 1000);
  }

  batch(kind: string, size: number): void {
    this.batches.observe({ kind }, size);
  }

  retry(cause: string): void {
    this.retries.inc({ cause });
  }

  async page(): Promise<Page> {
    return { type: this.registry.contentType, body: await this.registry.metrics() };
  }

  private named(name: string, help: string, ...labelNames: string[]) {
    return { name: `${this.prefix}_${name}`, help, labelNames, registers: [this.registry] };
  }
}
