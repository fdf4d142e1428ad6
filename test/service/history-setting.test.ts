/** How long the history is kept. */

import { expect, test } from "vitest";
import { ownDeployment } from "../support/driver/deployment.js";
import { changes, undo } from "../support/driver/history.js";
import { expectErased, growTree } from "../support/driver/trees.js";
import { DAY, eventually, HOUR, MINUTE } from "../support/time.js";

test("a change goes when its time is up, and the history then begins later", async (context) => {
  const { gRPC: api, db, advanceClock } = await ownDeployment(context).start({ history: "2h" });
  await api.create("publishers/old");
  advanceClock(90 * MINUTE);
  await api.create("publishers/new");
  advanceClock(HOUR);
  expect(await changes(api, "")).toMatchObject([{ resource_path: "publishers/new" }]);
  await eventually(async () =>
    expect(await db.collection("engine.changes").countDocuments()).toBe(1),
  );
  const { begin_time, retention } = await api.call("DescribeHistory");
  expect(retention).toBe("7200s");
  expect(Date.parse(begin_time)).toBeGreaterThan(
    Date.parse((await api.get("publishers/old")).create_time),
  );
});

test("with 0s nothing is recorded", async (context) => {
  const { gRPC: api, db } = await ownDeployment(context).start({ history: "0s" });
  await growTree(api, "publishers/a");
  expect(await db.collection("engine.changes").countDocuments()).toBe(0);
  expect((await undo(api, "true")).counts).toEqual([0, 0, 0]);
});

test("an expiry is in the history, and takes the values with it", async (context) => {
  const { gRPC: api, db, advanceClock } = await ownDeployment(context).start({ history: "90d" });
  await api.create("publishers/a", { description: "doomed" });
  await api.update("publishers/a", { description: "doomed too" });
  await api.delete("publishers/a");
  advanceClock(31 * DAY);
  await expectErased(db, "doomed");
  expect(await changes(api, "")).toMatchObject([
    { kind: "ERASE", resource_path: "publishers/a", actor: "" },
    { kind: "DELETE" },
    { kind: "UPDATE", fields: [], field_names: ["description"] },
    { kind: "CREATE" },
  ]);
});
