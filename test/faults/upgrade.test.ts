/** The manual's steps for an upgrade, from each release, under load. */

import { MongoClient } from "mongodb";
import { expect, test } from "vitest";
import { now } from "./clients/history.js";
import { useReplicaSet } from "./cluster/cluster.js";
import type { Instance, Program } from "./cluster/instance.js";
import { across } from "./cluster/network.js";
import { hasRelease, installRelease } from "./cluster/release.js";
import { expiry } from "./errands/expiry.js";
import { erase, extend, restore } from "./errands/sweeps.js";
import { undo } from "./errands/undo.js";
import { Trial } from "./trial.js";

const UPGRADED = { code: 0, stdout: "The database now has storage format 3.\n", stderr: "" };

const SLOW = { timeout: 30 * 60_000 };

const startCluster = useReplicaSet();

/** With today's code, unless another program is given. */
async function replace(instance: Instance, program: Program = {}) {
  await instance.kill("SIGTERM");
  instance.program = { ...program, clockOffsetMs: instance.program.clockOffsetMs };
  await instance.start();
}

test.runIf(hasRelease("0.2.0"))(
  "an instance of the last release is safe beside a new one",
  SLOW,
  async () => {
    const release = await installRelease("0.2.0");
    const cluster = await startCluster(release);
    const [first, second] = cluster.instances;
    const trial = new Trial(cluster);
    const goOn = () => trial.workload.reach(trial.workload.history.length + 2000);
    await goOn();

    await replace(first);
    // Either may start an errand, and either may lease its job.
    await trial.strike("kill the primary", [restore, extend, erase, expiry]);
    await trial.strike("lose commit replies");
    await trial.strike("kill a server");
    await trial.strike("kill a server");
    await goOn();

    await replace(second);
    await goOn();
    // Until the format is raised, there is a way back.
    await replace(first, release);
    await goOn();
    expect(await cluster.command("upgrade")).toMatchObject({ code: 1 });
    await replace(first);
    expect(await cluster.command("upgrade")).toMatchObject(UPGRADED);
    const upgraded = now();
    await trial.strike("kill a server", [undo]);
    await goOn();
    await trial.finish(upgraded);
  },
);

test.runIf(hasRelease("0.1.0"))(
  "format 1 is raised once the first release has gone",
  SLOW,
  async () => {
    const release = await installRelease("0.1.0");
    const cluster = await startCluster(release);
    const [first, second] = cluster.instances;
    const trial = new Trial(cluster);
    const goOn = () => trial.workload.reach(trial.workload.history.length + 500);
    await goOn();

    await replace(first);
    await goOn();
    expect(await cluster.command("upgrade")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("An older release is still connected"),
    });

    await replace(second);
    expect(await cluster.command("upgrade")).toMatchObject(UPGRADED);
    const upgraded = now();
    await goOn();
    await expect(cluster.add(release)).rejects.toThrow(/storage format 3/);
    await trial.finish(upgraded);
  },
);

test("a transaction that a dead old instance left open does not hold up the upgrade", async () => {
  const { set, database, command } = await startCluster();
  const party = "127.0.1.1";
  const options = { appName: "bookstore", localAddress: party, serverSelectionTimeoutMS: 5000 };
  const old = new MongoClient(set.uriOf(database), options);
  const settings = old.db().collection("engine.settings");
  await settings.updateMany({}, { $set: { format_version: 1 } });
  const session = old.startSession();
  session.startTransaction();
  await settings.findOne({}, { session });
  expect(await command("upgrade")).toMatchObject({ code: 1 });

  set.network.refuse(across([party]));
  await old.close();
  expect(await command("upgrade")).toMatchObject(UPGRADED);
});
