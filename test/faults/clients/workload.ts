/**
 * Teams of four clients, one for each instance and transport. A team works on one tree at a time,
 * so every tree is fought over from both instances.
 */

import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { DEADLINE_MS, type Instance } from "../cluster/instance.js";
import { until } from "../until.js";
import {
  type Call,
  isAcknowledgedWrite,
  isUnknownWrite,
  isWrite,
  now,
  OPEN_CODES,
  type Outcome,
} from "./history.js";
import { randomRequest, SHAPES } from "./requests.js";
import { type Sending, transports } from "./transports.js";
import { newTreeName } from "./trees.js";

export const TEAM_SIZE = 4;

/** The search is exponential in the writes of unknown outcome, so a tree retires after a few. */
const RETIRE_AFTER = { calls: 300, unknownWrites: 3 };
/** Impatient callers leave while their write is still under way. */
const IMPATIENT = { share: 0.1, timeoutMs: 1000 };
const SHARE_WITH_KEY = 0.25;

const newTree = () => ({ name: newTreeName(), deletions: new Map(), calls: 0, unknownWrites: 0 });

export class Workload {
  readonly history: Call[] = [];
  /** The kinds of request that have yet to succeed. */
  private readonly unproven = new Set(SHAPES);
  private readonly lastAcknowledged: number[] = [];
  private readonly running: Promise<unknown>;
  private stopped = false;
  private resting = false;
  private failure: unknown;

  constructor(
    private readonly instances: Instance[],
    private readonly clients: number,
  ) {
    let team = { tree: newTree() };
    const loops = Array.from({ length: clients }, (_, client) => {
      if (client > 0 && client % TEAM_SIZE === 0) team = { tree: newTree() };
      return this.work(client, team).catch((error) => {
        this.failure ??= error;
      });
    });
    this.running = Promise.all(loops);
  }

  /** Waits until every client of these, if they are running, has had a new write acknowledged. */
  progress(through = this.instances) {
    const since = now();
    const hasWritten = (client: number) => {
      const instance = this.instanceOf(client);
      const isExcused = !instance.endpoint || !through.includes(instance);
      return isExcused || (this.lastAcknowledged[client] ?? 0) > since;
    };
    const clients = Array.from({ length: this.clients }, (_, client) => client);
    return this.until("every client to write again", () => clients.every(hasWritten));
  }

  /** Waits until one new write is acknowledged. */
  firstWrite() {
    const since = now();
    return this.until("a write", () => this.lastAcknowledged.some((start) => start > since));
  }

  async reach(calls: number) {
    while (this.history.length < calls) {
      const next = Math.min(calls, this.history.length + 100);
      await this.until("more calls", () => this.history.length >= next);
    }
  }

  /** A history of nothing but refusals would be linearizable too. */
  async succeedAtEverything() {
    for (const shape of this.unproven) {
      await this.until(`a successful ${shape}`, () => !this.unproven.has(shape));
    }
  }

  /** Sends nothing meanwhile. Its conflicts would make a large batch run again and again. */
  async restDuring<T>(work: Promise<T>) {
    this.resting = true;
    try {
      return await work;
    } finally {
      this.resting = false;
    }
  }

  async stop() {
    this.stopped = true;
    await this.running;
    if (this.failure) throw this.failure;
  }

  private until(what: string, isDone: () => boolean) {
    return until(what, () => {
      if (this.failure) throw this.failure;
      return isDone();
    });
  }

  private instanceOf(client: number) {
    return this.instances[client % this.instances.length] as Instance;
  }

  private async work(client: number, team: { tree: ReturnType<typeof newTree> }) {
    while (!this.stopped) {
      if (this.resting || !this.instanceOf(client).endpoint) {
        await sleep(50);
        continue;
      }
      const { calls, unknownWrites } = team.tree;
      if (calls >= RETIRE_AFTER.calls || unknownWrites >= RETIRE_AFTER.unknownWrites) {
        team.tree = newTree();
      }
      const { tree } = team;
      const { request, shape } = randomRequest(tree);
      const start = now();
      const outcome = await this.send(client, { tree: tree.name, request });
      const call = { tree: tree.name, client, request, start, end: now(), ...outcome };
      this.history.push(call);
      tree.calls++;
      if (call.answer?.deletions) tree.deletions.set(request.ids.length + 1, call.answer.deletions);
      if (shape && call.code === "OK") this.unproven.delete(shape);
      if (isUnknownWrite(call)) tree.unknownWrites++;
      if (isAcknowledgedWrite(call)) this.lastAcknowledged[client] = start;
      if (!call.answer) await sleep(100);
    }
  }

  /** A write with an idempotency key is retried on the other instance, and counts as one call. */
  private async send(client: number, what: Pick<Sending, "tree" | "request">): Promise<Outcome> {
    const transport = client % TEAM_SIZE < 2 ? transports.grpc : transports.rest;
    const hasKey = isWrite(what.request) && Math.random() < SHARE_WITH_KEY;
    const idempotencyKey = hasKey ? randomUUID() : undefined;
    const attempt = async (via: number, timeoutMs: number): Promise<Outcome> => {
      const { endpoint } = this.instanceOf(via);
      if (!endpoint) return { code: "NO_ANSWER" };
      return transport(endpoint, { ...what, idempotencyKey, timeoutMs });
    };
    const isImpatient = Math.random() < IMPATIENT.share;
    const first = await attempt(client, isImpatient ? IMPATIENT.timeoutMs : DEADLINE_MS);
    if (!hasKey || !OPEN_CODES.includes(first.code)) return first;
    const second = await attempt(client + 1, DEADLINE_MS);
    // A refusal is not stored under the key, so the first attempt may yet take effect.
    return second.answer && second.code !== "OK" ? first : second;
  }
}
