/** The manual's steps for an upgrade, from the first release, under load and with faults. */

import { MongoClient } from "mongodb";
import { expect, test } from "vitest";
import { useReplicaSet } from "./cluster/cluster.js";
import type { Instance } from "./cluster/instance.js";
import { across } from "./cluster/network.js";
import { hasRelease, installRelease } from "./cluster/release.js";
import { expiry } from "./errands/expiry.js";
import { erase, extend, restore } from "./errands/sweeps.js";
import { Trial } from "./trial.js";

const UPGRADED = { code: 0, stdout: "The database now has storage format 2.\n", stderr: "" };

const startCluster = useReplicaSet();

async function replace(instance: Instance) {
  await instance.kill("SIGTERM");
  instance.program = { clockOffsetMs: instance.program.clockOffsetMs };
  await instance.start();
}

test.runIf(hasRelease)(
  "an old instance is safe beside a new one",
  {
    timeout: 30 * 60_000,
  },
  async () => {
    const release = await installRelease();
    const cluster = await startCluster(release);
    const [first, second] = cluster.instances;
    const trial = new Trial(cluster);
    const goOn = () => trial.workload.reach(trial.workload.history.length + 2000);
    await goOn();

    await replace(first);
    // Only the new one has the Trash service, but either may lease the jobs that erase.
    const throughNew = [restore, extend, erase, expiry].map(
      (errand) => () => errand({ ...cluster, instances: [first, first] }),
    );
    await trial.strike("kill the primary", throughNew);
    await trial.strike("lose commit replies");
    await trial.strike("kill a server");
    await trial.strike("kill a server");
    await goOn();
    expect(await cluster.command("upgrade")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("An older release is still connected"),
    });

    await replace(second);
    await goOn();
    expect(await cluster.command("upgrade")).toMatchObject(UPGRADED);
    await goOn();
    await expect(cluster.add(release)).rejects.toThrow(/storage format 2/);
    await trial.finish();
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
