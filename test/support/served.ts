/** A test server with its callers, stopped for the test that asked for it. */

import { afterAll, expect, onTestFinished } from "vitest";
import { rawCalls } from "./raw-calls.js";
import { startTestServer } from "./server.js";
import { eventually } from "./time.js";

async function served(register, options, definition) {
  const server = await startTestServer(options, definition);
  const calls = rawCalls(server);
  register(() => {
    calls.close();
    return server.stop();
  });
  return { ...server, ...calls };
}

export const servedForFile = (options = {}) => served(afterAll, options, undefined);

export const servedForTest = (options = {}, definition = undefined) =>
  served(onTestFinished, options, definition);

export const untilInFlight = (server, count: number) =>
  eventually(async () => {
    expect((await server.send("/metrics")).text).toContain(`_calls_in_flight ${count}\n`);
  });
