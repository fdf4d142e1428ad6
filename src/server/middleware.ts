/** What happens to every call before its handler, whichever transport brought it. */

import type { Logger } from "pino";
import { ApiError } from "../aep/api-error.js";
import {
  asApiError,
  databaseUnavailable,
  deadlineExceeded,
  permissionDenied,
  tooManyCalls,
} from "../aep/call-errors.js";
import { milliseconds } from "../aep/duration.js";
import { checkIfMatch, parsePreconditions, UNTAGGED } from "../aep/preconditions.js";
import { furtherScopesFor, scopesFor, UNRESTRICTED } from "../call/access.js";
import type { Call, Handler } from "../call/call.js";
import { confine } from "../call/confine.js";
import type { Service } from "../call/service.js";
import { handlerFor } from "../methods/handlers.js";
import { isRead, type Method } from "../model/methods.js";
import { isSpent } from "../store/connection/budget.js";
import type { Metrics } from "./metrics.js";
import { boundRequestMemory } from "./request-memory.js";
import type { Settings } from "./settings.js";
import { type Authenticate, scopeName } from "./tokens/authenticate.js";

type Middleware = (next: Handler, method: Method) => Handler;

interface Surroundings {
  service: Service;
  settings: Settings;
  log: Logger;
  metrics: Metrics;
  authenticate: Authenticate | undefined;
}

export function buildPipeline(surroundings: Surroundings): Handler {
  const middleware: Middleware[] = [
    // Outermost, to see every refusal and to let nothing but an ApiError out.
    observe(surroundings),
    // Before any work is spent on the call.
    admit(surroundings),
    // Before authentication, which may wait for the network, and the body, which may trickle.
    enforceDeadline(surroundings),
    // Before the request is even parsed (AEP-211).
    authorize(surroundings),
    readRequest,
    // As soon as the request shows what it is about.
    confine,
    // Only a decoded request shows what it weighs.
    boundRequestMemory(),
  ];
  const { service } = surroundings;
  const wrap = (method: Method): Handler =>
    middleware.reduceRight((next, layer) => layer(next, method), handlerFor(service, method));
  const handlers = new Map(service.api.methods.map((method) => [method, wrap(method)]));
  return (call) => (handlers.get(call.method) ?? wrap(call.method))(call);
}

function observe({ log, metrics }: Surroundings): Middleware {
  function record(call: Call, started: number, error?: ApiError): void {
    const code = error?.code ?? "OK";
    const ms = performance.now() - started;
    metrics.call(call, code, ms);
    const level = code === "INTERNAL" ? "error" : "debug";
    if (!log.isLevelEnabled(level)) return;
    const { origin, method, arrival } = call;
    const line = { ...origin, method: method.name, transport: arrival.transport, code, ms };
    log[level]({ ...line, reason: error?.reason, error: error?.cause }, "call");
  }
  return (next) => async (call) => {
    const started = performance.now();
    try {
      const response = await next(call);
      record(call, started);
      return response;
    } catch (thrown) {
      const error = asApiError(thrown);
      record(call, started, error);
      throw error;
    }
  };
}

function admit({ settings: { maxCalls }, metrics }: Surroundings): Middleware {
  let inFlight = 0;
  metrics.gauge("calls_in_flight", "Calls not yet answered.", () => inFlight);
  return (next) => async (call) => {
    if (inFlight >= maxCalls) throw tooManyCalls(maxCalls);
    inFlight++;
    try {
      return await next(call);
    } finally {
      inFlight--;
    }
  };
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;
const MAX_MARGIN_MS = 100;

/** Answers a little early, so that the caller learns why instead of meeting its own timer. */
function enforceDeadline({ settings, service: { store } }: Surroundings): Middleware {
  const defaultMs = milliseconds(settings.defaultDeadline);
  return (next) => (call) =>
    new Promise((resolve, reject) => {
      const limit = Math.min(call.arrival.timeoutMs ?? defaultMs, LONGEST_TIMER_MS);
      const allowed = Math.max(0, Math.round(limit - Math.min(MAX_MARGIN_MS, limit / 10)));
      const timedOut = (): Error =>
        store.reachable ? deadlineExceeded(limit) : databaseUnavailable();
      const timer = setTimeout(() => call.cancel(timedOut()), allowed);
      call.deadline = performance.now() + allowed;
      // The request of a call that is cancelled may never arrive, so its timer is cleared here too.
      call.onCancel = (reason) => {
        clearTimeout(timer);
        reject(reason);
      };
      next(call)
        .then(resolve, (error: unknown) => {
          const gaveUp = error instanceof ApiError && error.code === "UNAVAILABLE" && isSpent(call);
          reject(gaveUp ? timedOut() : error);
        })
        .finally(() => {
          clearTimeout(timer);
          call.ended = true;
        });
    });
}

function authorize({ authenticate, settings, service }: Surroundings): Middleware {
  const { api, definition } = service;
  return (next, { action, name }) => {
    if (!authenticate) {
      return (call) => {
        call.caller = UNRESTRICTED;
        return next(call);
      };
    }
    const scopes = scopesFor(action, definition.customMethods?.[name]?.scope);
    const demands = [scopes, ...furtherScopesFor(action).map((scope) => [scope])];
    return async (call) => {
      call.caller = await authenticate(call.arrival.header("authorization"));
      const unmet = demands.find((anyOf) => !anyOf.some((scope) => call.caller.scopes.has(scope)));
      if (unmet) {
        throw permissionDenied(unmet.map((scope) => scopeName(settings, api.shortName, scope)));
      }
      return next(call);
    };
  };
}

/** A write checks its preconditions inside its transaction; a read's are checked here. */
const readRequest: Middleware = (next, { action }) => {
  // Its request may be a stream that never ends.
  if (action.verb === "unimplemented") return next;
  const checksHere = isRead(action);
  return async (call) => {
    call.preconditions = parsePreconditions(call.arrival.header);
    const { message, bytes } = await call.arrival.readRequest();
    call.request = message;
    call.requestBytes = bytes;
    const response = await next(call);
    if (checksHere) checkIfMatch(call.preconditions, call.etagOf(response) ?? UNTAGGED);
    return response;
  };
};
