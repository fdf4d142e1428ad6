/** `grpc.health.v1`: serving while the database is reachable and the server is not stopping. */

import { type ServerWritableStream, status } from "@grpc/grpc-js";
import {
  type HealthCheckRequest,
  type HealthCheckResponse,
  type HealthServer,
  HealthCheckResponse_ServingStatus as Serving,
} from "../../gen/health/v1/health.js";
import type { Endpoint } from "../call/endpoint.js";
import type { OpenStreams } from "./open-streams.js";

const WATCH_INTERVAL_MS = 250;

export function health({ api, isReady }: Endpoint, streams: OpenStreams): HealthServer {
  const services = ["", ...api.services];
  const statusOf = (service: string): Serving => {
    if (!services.includes(service)) return Serving.SERVICE_UNKNOWN;
    return isReady() ? Serving.SERVING : Serving.NOT_SERVING;
  };
  return {
    check({ request }, respond) {
      if (services.includes(request.service)) respond(null, { status: statusOf(request.service) });
      else respond({ code: status.NOT_FOUND, details: `Ask for "" or "${api.serviceName}".` });
    },
    list(_, respond) {
      const statuses = new Map(services.map((name) => [name, { status: statusOf(name) }]));
      respond(null, { statuses });
    },
    watch(stream: ServerWritableStream<HealthCheckRequest, HealthCheckResponse>) {
      let reported: Serving | undefined;
      const report = (): void => {
        const current = statusOf(stream.request.service);
        if (current !== reported) stream.write({ status: current });
        reported = current;
      };
      const timer = setInterval(report, WATCH_INTERVAL_MS).unref();
      stream.once("close", () => clearInterval(timer));
      streams.add(stream, report);
      report();
    },
  };
}
