/** The storage formats, and the way from the first to the newest. */

import { MongoClient } from "mongodb";
import { expect, onTestFinished, test } from "vitest";
import { upgradeFormat } from "../../src/store/schema/format.js";
import { ownDeployment } from "../support/driver/deployment.js";
import { PATIENTLY } from "../support/time.js";

/** How many revisions and jobs a Create and a Delete leave. */
async function leftBy({ gRPC: api, db }, id) {
  const { path, uid } = await api.create(`publishers/${id}`);
  await api.delete(path);
  const revisions = await db.collection("publisher_revisions").countDocuments({ _parent: uid });
  return { revisions, jobs: await db.collection("engine.jobs").countDocuments({ _id: uid }) };
}

test("a database keeps format 1 until it is upgraded, and then holds rows of both", async (context) => {
  const deployment = ownDeployment(context);
  const { db, mongodbUri, stopServer } = await deployment.start();
  await stopServer();
  await db.collection("engine.settings").updateOne({}, { $set: { format_version: 1 } });
  const notices = [];
  const instance = await deployment.start({ report: (line) => notices.push(line) });
  expect(notices).toEqual([expect.stringMatching(/format 1.*`bookstore upgrade`/)]);
  expect(await leftBy(instance, "old")).toEqual({ revisions: 1, jobs: 1 });

  const unstarted = await fetch(`${instance.httpUrl}/history`);
  expect((await unstarted.json()).detail).toMatch(/no history yet.*`bookstore upgrade`/);

  const older = await new MongoClient(mongodbUri, { appName: "upgraded" }).connect();
  onTestFinished(() => older.close());
  await expect(upgradeFormat(mongodbUri, "upgraded", false)).rejects.toThrow(
    /older release .* 127.0.0.1/,
  );
  await older.close();
  await expect
    .poll(() => upgradeFormat(mongodbUri, "upgraded", false), PATIENTLY)
    .toEqual({ from: 1, to: 3 });
  let count = 0;
  await expect
    .poll(() => leftBy(instance, `new-${++count}`), PATIENTLY)
    .toEqual({ revisions: 0, jobs: 0 });

  const api = instance.gRPC;
  for (const id of ["old", `new-${count}`]) {
    const first = await api.undelete(`deleted-publishers/${id}`);
    const revisions = await api.listAll(`${first.path}/revisions`);
    expect(revisions).toMatchObject([{ resource: first, aliases: ["latest"] }]);
    const second = await api.update(first.path, { description: "changed" });
    expect(await api.listAll(`${first.path}/revisions`)).toMatchObject([
      { resource: second },
      { ...revisions[0], aliases: [] },
    ]);
  }
  const { begin_time } = await api.call("DescribeHistory");
  const { results } = await api.call("ListChanges", {
    filter: 'resource_path == "publishers/old"',
  });
  expect(results.map(({ kind }) => kind)).toEqual(["UPDATE", "UNDELETE"]);
  expect(Date.parse(begin_time)).toBeGreaterThan(
    Date.parse((await api.get("publishers/old")).create_time),
  );
  await deployment.expectSound();
});
