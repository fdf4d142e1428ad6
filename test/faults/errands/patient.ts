/** A caller who needs a definite answer, whatever happens to the servers meanwhile. */

import { randomUUID } from "node:crypto";
import type { CallOptions, Operation } from "../../../src/exports/client.js";
import { OPEN_CODES } from "../clients/history.js";
import { outcomeOf } from "../clients/transports.js";
import { DEADLINE_MS, type Endpoint, type Instance } from "../cluster/instance.js";
import { until } from "../until.js";

type Send<T> = (endpoint: Endpoint, options: CallOptions) => Promise<T>;

export class Patient {
  constructor(private readonly instances: Instance[]) {}

  /** Tries each instance in turn, with one idempotency key, until one answers or refuses. */
  call<T extends object>(send: Send<T>, more = {}) {
    const options = {
      timeoutMs: DEADLINE_MS,
      metadata: { ...more, "idempotency-key": randomUUID() },
    };
    let attempts = 0;
    return until("an answer", async () => {
      const endpoint = this.instances[attempts++ % this.instances.length]?.endpoint;
      try {
        return endpoint && (await send(endpoint, options));
      } catch (error) {
        if (!OPEN_CODES.includes(outcomeOf(error).code)) throw error;
      }
    });
  }

  /** The same over REST. Gives the answer, or the reason of a refusal. */
  send(method: string, path: string, body?: object) {
    const headers = method === "GET" ? {} : { "idempotency-key": randomUUID() };
    let attempts = 0;
    return until("an answer", async () => {
      const endpoint = this.instances[attempts++ % this.instances.length]?.endpoint;
      const request = {
        method,
        headers,
        body: JSON.stringify(body),
        signal: AbortSignal.timeout(DEADLINE_MS),
      };
      const answer = await fetch(`${endpoint?.httpUrl}/${path}`, request)
        .then(async (response) => JSON.parse((await response.text()) || "{}"))
        .catch(() => undefined);
      return [503, 504].includes(answer?.status)
        ? undefined
        : answer && { ...answer, reason: answer.type?.replace(/.*\//, "") };
    });
  }

  /** Starts an operation of a sweep, and gives its encoded metadata and result. */
  async operate(start: Send<Operation>) {
    const started = await this.call(start);
    const { path } = started;
    const { metadata, response, error } = await until(`${path} to end`, async () => {
      if (started.done) return started;
      const current = await this.call(({ trash }, options) =>
        trash.getOperation({ path }, options),
      );
      return current.done && current;
    });
    if (!metadata || !response) throw new Error(`${path} failed: ${error?.detail}`);
    return { metadata: metadata.value, response: response.value };
  }
}
