/** Starts the parts of a server in order, and stops them in the opposite one. */

import { setTimeout as sleep } from "node:timers/promises";
import type { DestinationStream } from "pino";
import { milliseconds } from "../aep/duration.js";
import type { ApiCode } from "../call/definition.js";
import { joinHostPort, type Listener } from "../call/endpoint.js";
import type { Service } from "../call/service.js";
import { listenGrpc } from "../grpc/server.js";
import { type Definition, openApi } from "../protos/open.js";
import { hasConsole } from "../rest/pages/console.js";
import { listenRest } from "../rest/server.js";
import { FORMAT_VERSION } from "../store/rows/layout.js";
import { Background } from "./background/background.js";
import { listenersOf, startListeners } from "./background/listeners.js";
import { provideDatabase } from "./database-source.js";
import { createLog } from "./log.js";
import { Metrics } from "./metrics.js";
import { buildPipeline } from "./middleware.js";
import { openStore } from "./open-store.js";
import { resolveSettings, type Settings } from "./settings.js";
import { loadTls } from "./tls.js";
import { authenticator } from "./tokens/authenticate.js";
import { tenancyOf } from "./tokens/tenants.js";

export interface ServerOptions extends Partial<Settings> {
  /** Takes the JSON log instead of standard output. */
  logDestination?: DestinationStream;
  /** Takes notices meant for a person, such as the progress of a download. */
  report?(line: string): void;
  /** Adds the memory, CPU and event-loop figures of the whole process to `/metrics`. */
  processMetrics?: boolean;
}

export interface RunningServer {
  /** Such as `bookstore`. Its scopes and metrics start with it. */
  apiName: string;
  /** Such as `127.0.0.1:50051`. */
  grpcAddress: string;
  /** Such as `http://127.0.0.1:8080`. */
  httpUrl: string;
  /** The recovery console. Absent if the API has its own use for those paths. */
  consoleUrl?: string | undefined;
  /** For tests: moves this server's clock ahead, so that deletions expire without a wait. */
  advanceClock(milliseconds: number): void;
  /** Waits for `shutdownDelay` and for the calls in flight, then stops. It may be called twice. */
  stop(): Promise<void>;
}

type Cleanup = () => unknown;

export async function startServer(
  definition: Definition & ApiCode,
  options: ServerOptions = {},
): Promise<RunningServer> {
  const cleanups: Cleanup[] = [];
  let stopped: Promise<void> | undefined;
  async function stopAll(): Promise<void> {
    for (const cleanup of cleanups.reverse()) await cleanup();
  }
  const stop = (): Promise<void> => (stopped ??= stopAll());
  try {
    return { ...(await assemble(definition, options, cleanups)), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function assemble(
  definition: Definition & ApiCode,
  options: ServerOptions,
  cleanups: Cleanup[],
) {
  const settings = resolveSettings(options);
  const { api } = await openApi(definition);
  const { shortName } = api;
  const log = createLog(settings, options.logDestination);
  const tls = await loadTls(settings);
  const tenantOf = tenancyOf(settings, definition, api);
  const authenticate = await authenticator(settings, shortName, log, tenantOf);
  const metrics = new Metrics(api);
  if (options.processMetrics) metrics.includeProcess();

  const report = options.report ?? ((line: string) => log.info(line));
  for (const notice of api.notices) report(notice);
  if (tenantOf && !authenticate) report("Without --jwks, no caller is confined to a tenant.");
  const database = await provideDatabase({ settings, shortName, report });
  cleanups.push(database.stop);
  const warn = (message: string, error?: unknown): void => log.warn({ error }, message);
  const store = await openStore(database.uri, {
    api,
    definition,
    settings,
    warn,
    observer: metrics,
  });
  store.database.clock.onJump = (jump) =>
    log.error(jump, "MongoDB's clock has jumped; deletions expire by it");
  if (store.database.format < FORMAT_VERSION) {
    report(
      `The database has storage format ${store.database.format}. Once no older release uses it, ` +
        `\`${shortName} upgrade\` starts its history.`,
    );
  }
  const background = new Background(store, api.resources, metrics, log);
  cleanups.push(() => waitAtMost(PATIENCE_MS, [background.stop(), store.close()]));
  cleanups.push(() => waitAtMost(PATIENCE_MS, [background.windDown()]));
  const surroundings = { api, store, background, metrics, log };
  await startListeners(await listenersOf(api, definition, settings), surroundings);

  let draining = false;
  const service: Service = {
    api,
    definition,
    store,
    deletedStatus: settings.deletedStatus,
    audit(event, origin) {
      metrics.audited(event);
      log.info(Object.assign({}, origin, event), "audit");
    },
    warn: (message) => log.warn(message),
    logFailure: (error, origin) => log.error({ ...origin, error }, "An operation failed"),
    wakeJobs: () => background.wake(),
    isDraining: () => draining,
  };
  const invoke = buildPipeline({ service, settings, log, metrics, authenticate });
  background.start(service);

  const ports: Listener[] = [];
  cleanups.push(() => {
    draining = true;
    const graceMs = milliseconds(settings.shutdownGrace);
    return waitAtMost(
      graceMs + PATIENCE_MS,
      ports.map(({ close }) => close(graceMs)),
    );
  });
  const { host } = settings;
  let stopping = false;
  const endpoint = { api, host, tls, invoke, isReady: () => !stopping && store.reachable };
  const grpc = await listenGrpc(
    { ...endpoint, port: settings.grpcPort },
    connectionTimes(settings),
  );
  ports.push(grpc);
  const rest = await listenRest(
    { ...endpoint, port: settings.httpPort },
    {
      corsOrigins: settings.corsOrigin,
      publicUrl: settings.publicUrl ? new URL(settings.publicUrl) : undefined,
      isStopping: () => stopping,
      authenticates: authenticate !== undefined,
      metrics: () => metrics.page(),
    },
  );
  ports.push(rest);
  // A balancer goes on sending calls until it has seen that the server is not ready.
  cleanups.push(async () => {
    stopping = true;
    const delayMs = milliseconds(settings.shutdownDelay);
    if (delayMs === 0) return;
    log.info(`No longer ready; the ports close in ${settings.shutdownDelay}`);
    await sleep(delayMs);
  });
  const httpUrl = `${tls ? "https" : "http"}://${joinHostPort(host, rest.port)}`;
  return {
    apiName: shortName,
    grpcAddress: joinHostPort(host, grpc.port),
    httpUrl,
    consoleUrl: hasConsole(api) ? `${httpUrl}/console` : undefined,
    advanceClock(by: number): void {
      store.database.clock.advance(by);
      service.wakeJobs();
    },
  };
}

const connectionTimes = ({ grpcKeepalive, grpcMaxConnectionAge: age }: Settings) => ({
  keepaliveMs: milliseconds(grpcKeepalive),
  maxAgeMs: age === undefined ? undefined : milliseconds(age),
});

const PATIENCE_MS = 2000;

/** A silent peer, be it a client or the database, must not keep the server from stopping. */
function waitAtMost(limitMs: number, work: Promise<void>[]): Promise<unknown> {
  return Promise.race([Promise.all(work), sleep(limitMs, undefined, { ref: false })]);
}
