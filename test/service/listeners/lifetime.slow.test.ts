/** Listeners that come, go and move between instances. */

import { expect, test } from "vitest";
import { ownDeployment } from "../../support/driver/deployment.js";
import { reasonsOf } from "../../support/protos.js";
import { startTestServer } from "../../support/server.js";
import { DAY, eventually, HOUR, MINUTE } from "../../support/time.js";
import { newEar } from "./scene.js";

test("what expired while no server ran is heard, even if it was deleted before", async (context) => {
  const deployment = ownDeployment(context);
  const first = await deployment.start();
  const { uid } = await first.gRPC.create("publishers/a");
  await first.gRPC.create("publishers/a/books/leaf");
  await first.gRPC.delete("publishers/a/books/leaf");
  await first.stopServer();

  const ear = newEar();
  const second = await deployment.start({}, { listeners: ear.listeners });
  await eventually(async () =>
    expect(await first.db.collection("engine.jobs").countDocuments()).toBe(1),
  );
  await second.gRPC.delete("publishers/a");
  await ear.hears(["DELETE publishers/a"]);
  await second.stopServer();
  // As the TTL index would.
  for (const table of ["deleted_books", "deleted_publishers"])
    await first.db.collection(table).deleteMany();

  (await deployment.start({}, { listeners: ear.listeners })).advanceClock(31 * DAY);
  const erased = ["ERASE publishers/a", "ERASE publishers/a/books/leaf"];
  await eventually(() => expect(ear.lines().slice(1).sort()).toEqual(erased));
  expect(ear.heard.at(-1).kind).toBe("ERASE");
  expect(
    ear.heard.find((one) => one.kind === "ERASE" && one.resourcePath === "publishers/a").uid,
  ).toBe(uid);
});

test("the writes of an instance without the listener are heard once it is back", async (context) => {
  const deployment = ownDeployment(context);
  const ear = newEar();
  await (await deployment.start({}, { listeners: ear.listeners })).stopServer();
  const { gRPC: api } = await deployment.start();
  await api.create("publishers/a");
  await deployment.start({}, { listeners: ear.listeners });
  await ear.hears(["CREATE publishers/a"]);
});

test("of two instances one delivers, and the other takes over", async (context) => {
  const deployment = ownDeployment(context);
  const ears = [newEar(), newEar()];
  const first = await deployment.start({}, { listeners: ears[0].listeners });
  await first.gRPC.create("publishers/a");
  await ears[0].hears(["CREATE publishers/a"]);
  const { gRPC: api } = await deployment.start({}, { listeners: ears[1].listeners });
  await api.create("publishers/b");
  await ears[0].hears(["CREATE publishers/a", "CREATE publishers/b"]);
  await first.stopServer();
  await api.create("publishers/c");
  await ears[1].hears(["CREATE publishers/c"]);
});

test("a listener that was removed is dropped with a warning, and leaves no pile", async (context) => {
  const deployment = ownDeployment(context);
  await (await deployment.start({}, { listeners: newEar().listeners })).stopServer();
  const { gRPC: api, db, logs, advanceClock } = await deployment.start();
  const logged = (text) =>
    eventually(() => expect(logs.map(({ msg }) => msg).join()).toMatch(text));
  await api.create("publishers/a");
  advanceClock(25 * HOUR);
  await logged(/No server has had the listener \S+ear for a day/);
  advanceClock(11 * MINUTE);
  await logged(/Dropped the listener \S+ear, and 1 change/);
  await api.create("publishers/b");
  expect(await db.collection("engine.deliveries").countDocuments()).toBe(0);
});

test("a start is refused for a wrong listener, and for a database that an older release may use", async (context) => {
  const refusal = (options, listeners) =>
    reasonsOf(startTestServer(options, undefined, { listeners }));
  expect(await refusal({}, { "a b"() {}, webhook() {}, files: 1 })).toEqual([
    expect.stringMatching(/listeners.a b.*its name/),
    expect.stringMatching(/listeners.webhook.*taken/),
    expect.stringMatching(/listeners.files.*function/),
  ]);
  const { db, mongodbUri } = await ownDeployment(context).start();
  await db.collection("engine.settings").updateOne({}, { $set: { format_version: 2 } });
  expect(await refusal({ mongodbUri }, { ear() {} })).toEqual([
    expect.stringMatching(/bookstore upgrade/),
  ]);
});
