/** Several versions of a proto, served on one database. */

import { onTestFinished } from "vitest";
import { Driver } from "../../support/driver.js";
import { openProto, reasonsOf, shelf } from "../../support/protos.js";
import { startTestServer } from "../../support/server.js";

export const INPUT_ONLY = "[(google.api.field_behavior) = INPUT_ONLY]";

/** With no trash there is nothing to derive, so it compiles in half the time. */
export const plainShelf = (fields) => shelf(fields).replace(/rpc DeleteShelf.*/, "");

const compiled = new Map();

export function compile(proto) {
  if (!compiled.has(proto)) compiled.set(proto, openProto(proto));
  return compiled.get(proto).then(({ source }) => source);
}

/** On the database of `beside`, or on a new one. `call` is over gRPC. */
export async function serve(proto, beside?) {
  const definition = await compile(proto);
  const server = await startTestServer({ mongodbUri: beside?.mongodbUri }, definition);
  const drivers = ["gRPC", "REST"].map((transport) => new Driver(server, transport, definition));
  onTestFinished(async () => {
    await server.stop();
    for (const driver of drivers) driver.close();
  });
  return { ...server, call: drivers[0].call, drivers };
}

export const refusalsOf = (proto, beside?) => reasonsOf(serve(proto, beside));
