/** Prometheus metrics. Labels never hold a caller's text, so their number is fixed. */

import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { AUDIT_ACTIONS, type AuditEvent } from "../call/audit.js";
import type { Call } from "../call/call.js";
import type { Api } from "../model/api.js";
import type { Page } from "../rest/pages/page.js";
import { type QueueObserver, RETRY_CAUSES } from "../store/queues/waiting.js";

const LATENCY_SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30];
const BATCH_SIZES = [1, 2, 4, 8, 16, 32, 64, 128];
/** Gauges with a counter's name, which `promtool` refuses. Each is the sum of another gauge. */
const MISNAMED = ["handles", "requests", "resources"].map((what) => `nodejs_active_${what}_total`);

export class Metrics implements QueueObserver {
  private readonly registry = new Registry();
  private readonly calls: Counter;
  private readonly latency: Histogram;
  private readonly batches: Histogram;
  private readonly retries: Counter;
  private readonly resources: Counter;
  private readonly children: Counter;
  private readonly deliveries: Counter;

  constructor(private readonly api: Api) {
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
    this.resources = new Counter(
      this.named("trash_resources_total", "Resources that had an audit line.", "action", "type"),
    );
    this.children = new Counter(
      this.named("trash_children_total", "Live resources directly under those.", "action", "type"),
    );
    this.deliveries = new Counter(
      this.named("listener_deliveries_total", "Changes given to a listener.", "listener", "result"),
    );
    this.startAtZero();
  }

  /** The process's own figures: memory, CPU and event-loop lag. They cannot be stopped again. */
  includeProcess(): void {
    collectDefaultMetrics({ register: this.registry });
    for (const name of MISNAMED) this.registry.removeSingleMetric(name);
  }

  /** `read` is asked at each scrape. */
  gauge(name: string, help: string, read: () => number | Promise<number>): void {
    const gauge: Gauge = new Gauge({
      ...this.named(name, help),
      collect: async () => gauge.set(await read()),
    });
  }

  gaugeBy(
    label: string,
    name: string,
    help: string,
    read: () => Promise<(readonly [string, number])[]>,
  ): void {
    const gauge: Gauge = new Gauge({
      ...this.named(name, help, label),
      async collect() {
        const values = await read();
        gauge.reset();
        for (const [key, value] of values) gauge.set({ [label]: key }, value);
      },
    });
  }

  deliveriesTo(listener: string): (result: "heard" | "failed") => void {
    for (const result of ["heard", "failed"]) this.deliveries.inc({ listener, result }, 0);
    return (result) => this.deliveries.inc({ listener, result });
  }

  audited({ action, resource_type: type, child_count }: AuditEvent): void {
    this.resources.inc({ action, type });
    if (child_count) this.children.inc({ action, type }, child_count);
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

  /** Prometheus sees no increase in the first sample of a series, so an alert would miss it. */
  private startAtZero(): void {
    for (const { name: method } of this.api.methods) {
      for (const transport of ["grpc", "rest"]) {
        for (const code of ["OK", "INTERNAL"]) this.calls.inc({ method, transport, code }, 0);
      }
    }
    for (const cause of RETRY_CAUSES) this.retries.inc({ cause }, 0);
    for (const { live } of this.api.resources.filter(({ isOutside }) => !isOutside)) {
      for (const action of AUDIT_ACTIONS) {
        this.resources.inc({ action, type: live.typeName }, 0);
        this.children.inc({ action, type: live.typeName }, 0);
      }
    }
  }

  private named(name: string, help: string, ...labelNames: string[]) {
    return { name: `${this.api.shortName}_${name}`, help, labelNames, registers: [this.registry] };
  }
}
