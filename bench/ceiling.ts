/** The ceiling: the service's own transports, which read each request and give a fixed answer. */

import { randomUUID } from "node:crypto";
import { emptyMessage, type Message } from "../src/aep/fields.js";
import { bookstore } from "../src/bookstore/definition.js";
import type { Call } from "../src/call/call.js";
import { listenGrpc } from "../src/grpc/server.js";
import { loadApi } from "../src/model/api.js";
import { listenRest } from "../src/rest/server.js";
import { PUBLISHER } from "./calls.js";

const api = loadApi(bookstore);
const now = new Date();
const publisher = {
  ...PUBLISHER,
  path: "publishers/any",
  uid: randomUUID(),
  createTime: now,
  updateTime: now,
  etag: '"000000000000"',
};
const answers = new Map(
  api.methods.map((method) => [
    method,
    { ...emptyMessage(method.response), ...publisher, publisher },
  ]),
);

async function invoke(call: Call): Promise<Message> {
  await call.arrival.readRequest();
  call.ended = true;
  return answers.get(call.method) ?? {};
}

const endpoint = { api, host: "127.0.0.1", port: 0, tls: undefined, invoke, isReady: () => true };
const metrics = async () => ({ type: "text/plain", body: "" });
const grpc = await listenGrpc(endpoint, { keepaliveMs: 30_000 });
const rest = await listenRest(endpoint, {
  corsOrigins: [],
  isStopping: () => false,
  authenticates: false,
  metrics,
});
console.error(`gRPC on 127.0.0.1:${grpc.port}, REST on http://127.0.0.1:${rest.port},`);
