import { once } from "node:events";
import { connect } from "node:http2";
import { syncBuiltinESMExports } from "node:module";
import timers from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { holdStores } from "../../support/hold-stores.js";
import { servedForTest, untilInFlight } from "../../support/served.js";
import { HOUR } from "../../support/time.js";

/** Returns the function that ends a sleep of an hour, so that the test races no clock. */
function holdLongSleep() {
  let end = () => {};
  const held = new Promise<void>((resolve) => {
    end = resolve;
  });
  const sleep = timers.setTimeout;
  const spy = vi
    .spyOn(timers, "setTimeout")
    .mockImplementation((ms, ...rest) => (ms === HOUR ? held : sleep(ms, ...rest)));
  syncBuiltinESMExports();
  onTestFinished(() => {
    end();
    spy.mockRestore();
    syncBuiltinESMExports();
  });
  return end;
}

test("during the shutdown delay a server is not ready, but serves", async () => {
  const server = await servedForTest({ shutdownDelay: "1h" });
  const endDelay = holdLongSleep();
  expect((await server.send("/readyz")).status).toBe(200);
  const stopped = server.stopServer();
  expect(await server.send("/readyz")).toMatchObject({ status: 503, reason: "NOT_READY" });
  expect((await server.send("/healthz")).status).toBe(200);
  expect((await server.grpc("CreatePublisher")).code).toBe("OK");
  const answer = await server.rest("CreatePublisher");
  expect(answer).toMatchObject({ code: "OK", headers: { connection: "close" } });
  endDelay();
  await stopped;
  await expect(server.send("/healthz")).rejects.toThrow("ECONNREFUSED");
});

test("a gRPC connection is pinged and, once old, sent away, but its calls finish", async () => {
  const server = await servedForTest({ grpcKeepalive: "20ms", grpcMaxConnectionAge: "500ms" });
  const { path } = (await server.rest("CreateStore", { store: { name: "held" } })).body;
  const release = await holdStores(server.mongodbUri);
  const call = server.grpc("UpdateStore", { path, store: { name: "late" } });
  await untilInFlight(server, 1);
  // Two in turn, so that the call's own connection has been closing for many pings.
  for (let count = 0; count < 2; count++) {
    const session = connect(`http://${server.grpcAddress}`);
    await Promise.all([once(session, "ping"), once(session, "goaway")]);
    session.destroy();
  }
  await release();
  expect((await call).code).toBe("OK");
  expect((await server.grpc("GetStore", { path })).body.name).toBe("late");
});
