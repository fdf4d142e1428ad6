/** The gRPC port: the API's methods, health and reflection. */

import { promisify } from "node:util";
import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { HealthService } from "../../gen/health/v1/health.js";
import type { Message } from "../aep/fields.js";
import { MAX_REQUEST_BYTES } from "../aep/limits.js";
import {
  cannotListen,
  type Endpoint,
  joinHostPort,
  type Listener,
  type Tls,
} from "../call/endpoint.js";
import type { Codec } from "../model/messages/stubs.js";
import { type ConnectionTimes, connectionOptions } from "./connections.js";
import { health } from "./health.js";
import { OpenStreams } from "./open-streams.js";
import { addReflection } from "./reflection.js";
import { screenStreams } from "./screen.js";
import { serveUnary } from "./unary.js";

export async function listenGrpc(endpoint: Endpoint, times: ConnectionTimes): Promise<Listener> {
  const { api, host, tls } = endpoint;
  const methods = new Map(api.methods.map((one) => [`/${one.service}/${one.name}`, one]));
  const server = new Server({
    interceptors: [serveUnary(endpoint, methods)],
    "grpc.max_receive_message_length": MAX_REQUEST_BYTES,
    "grpc.enable_channelz": 0,
    ...connectionOptions(times),
  });
  screenStreams(server);
  for (const [path, method] of methods) {
    const serialize = (response: Message): Buffer => encode(method.responseCodec, response);
    // The interceptor answers, so no handler is ever reached.
    server.register(path, () => {}, serialize, asBuffer, "unary");
  }
  const streams = new OpenStreams();
  server.addService(HealthService, health(endpoint, streams));
  addReflection(server, api, streams);

  const bind = promisify(server.bindAsync.bind(server));
  const port = await bind(joinHostPort(host, endpoint.port), credentialsOf(tls)).catch(
    (error: Error) => {
      throw cannotListen(endpoint, "--grpc-port", error);
    },
  );
  const close = (graceMs: number) =>
    new Promise<void>((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        server.forceShutdown();
        resolve();
      };
      const timer = setTimeout(finish, graceMs);
      streams.endAll();
      server.tryShutdown(finish);
    });
  return { port, close };
}

/** One writer serves every answer: growing a new one's buffer costs more than filling it. */
let idleWriter: BinaryWriter | undefined;

function encode(codec: Codec, message: Message): Buffer {
  const writer = idleWriter ?? new BinaryWriter();
  // One that an error leaves half full is not used again.
  idleWriter = undefined;
  const bytes = codec.encode(message, writer).finish();
  idleWriter = writer;
  return asBuffer(bytes);
}

const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function credentialsOf(tls: Tls | undefined): ServerCredentials {
  if (!tls) return ServerCredentials.createInsecure();
  const { certificate, key, clientAuthority } = tls;
  const pair = { cert_chain: certificate, private_key: key };
  return ServerCredentials.createSsl(
    clientAuthority ?? null,
    [pair],
    clientAuthority !== undefined,
  );
}
