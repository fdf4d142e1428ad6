/** Runs an API's listeners, and tells the log and the metrics how they fare. */

import type { Logger } from "pino";
import type { ApiCode, HeardChange, Listener } from "../../call/definition.js";
import { heardChange } from "../../methods/history/heard.js";
import type { Api } from "../../model/api.js";
import { WEBHOOK } from "../../model/checks/definition-keys.js";
import { changePathOf } from "../../store/history/change-row.js";
import { Courier } from "../../store/listeners/courier.js";
import { listenerKey } from "../../store/listeners/delivery-row.js";
import { Retirement, register, scheduleEverything } from "../../store/listeners/registry.js";
import { HISTORY_FORMAT } from "../../store/rows/layout.js";
import type { Store } from "../../store/store.js";
import { costlyReading } from "../costly-reading.js";
import type { Metrics } from "../metrics.js";
import type { Settings } from "../settings.js";
import type { Background } from "./background.js";

const POLL_MS = 250;
const TIMEOUT_MS = 15_000;
/** A receiver that is down fails for every tree. The metric counts them all. */
const LOG_EVERY_MS = 1000;

export async function listenersOf(
  api: Api,
  { listeners = {} }: ApiCode,
  { webhook, webhookSecret = "" }: Settings,
): Promise<Record<string, Listener>> {
  if (!webhook) return listeners;
  const { webhookListener } = await import("./webhook.js");
  return { ...listeners, [WEBHOOK]: webhookListener(api, webhook, webhookSecret) };
}

interface Surroundings {
  api: Api;
  store: Store;
  background: Background;
  metrics: Metrics;
  log: Logger;
}

/** Resolves once this server's writes are heard. */
export async function startListeners(
  listeners: Record<string, Listener>,
  surroundings: Surroundings,
): Promise<void> {
  const { api, store, background, metrics, log } = surroundings;
  const keys = Object.keys(listeners).map((name) => listenerKey(api.name, name));
  if (keys.length > 0 && store.database.format < HISTORY_FORMAT) {
    throw new Error(
      "An older release could write to this database unheard. Start without listeners, " +
        `run \`${api.shortName} upgrade\`, and then add them.`,
    );
  }
  const backlogs = new Map<string, () => Promise<number | undefined>>();
  for (const [name, listener] of Object.entries(listeners)) {
    const { backlog } = await startCourier(name, listener, surroundings);
    backlogs.set(
      name,
      costlyReading(async () => (store.reachable ? backlog.count() : undefined)),
    );
  }
  metrics.gaugeBy("listener", "listener_backlog", "Changes that a listener has yet to hear.", () =>
    Promise.all(
      [...backlogs].map(async ([name, read]) => [name, (await read()) ?? Number.NaN] as const),
    ),
  );
  const retirement = new Retirement(store, keys, (message) => log.warn(message));
  background.repeat(2 * POLL_MS, (stopping) => retirement.step(stopping));
}

async function startCourier(name: string, listener: Listener, surroundings: Surroundings) {
  const { api, store, background, metrics, log } = surroundings;
  const key = listenerKey(api.name, name);
  const count = metrics.deliveriesTo(name);
  let loggedAt = Number.NEGATIVE_INFINITY;
  await register(store, key);

  const courier: Courier = new Courier(store, key, {
    async hear(row, arrival) {
      await withinTimeout(listener, heardChange(api, row, arrival));
      count("heard");
    },
    onFailure(error, row, failures) {
      count("failed");
      if (performance.now() - loggedAt < LOG_EVERY_MS) return;
      loggedAt = performance.now();
      const facts = {
        listener: name,
        change: changePathOf(row),
        path: row.resource_path,
        failures,
      };
      log.warn({ ...facts, error }, "A listener failed, and will get the change again");
    },
    wake: () => loop.wake(),
  });
  const loop = background.repeat(
    POLL_MS,
    () => courier.step(),
    () => courier.stop(),
  );

  let isScheduled = false;
  background.repeat(5000, async (stopping) => {
    if (!isScheduled) await scheduleEverything(store, api.resources, key, stopping);
    isScheduled = true;
    return false;
  });
  return courier;
}

/** A timer and a signal cost more than a delivery, so each is made only if it is needed. */
async function withinTimeout(listener: Listener, change: HeardChange): Promise<void> {
  let controller: AbortController | undefined;
  const result = listener(change, {
    get signal() {
      controller ??= new AbortController();
      return controller.signal;
    },
  });
  if (result === undefined) return;
  let timer: NodeJS.Timeout | undefined;
  await new Promise((resolve, reject) => {
    timer = setTimeout(() => {
      const error = new Error(`It took more than ${TIMEOUT_MS / 1000} s`);
      controller?.abort(error);
      reject(error);
    }, TIMEOUT_MS).unref();
    Promise.resolve(result).then(resolve, reject);
  }).finally(() => clearTimeout(timer));
}
