/** A replica set for the tests of one file, and for each test a database with its instances. */

import { afterAll, beforeAll, onTestFinished } from "vitest";
import { spawnCli } from "../../support/cli.js";
import { settings } from "../settings.js";
import { Instance, type Program } from "./instance.js";
import { type ReplicaSet, startReplicaSet } from "./replica-set.js";
import { Sandbox } from "./sandbox.js";

const HALF_AN_HOUR = 30 * 60_000;

export interface Cluster {
  sandbox: Sandbox;
  set: ReplicaSet;
  database: string;
  /** Two, with one clock half an hour ahead of the database's, and one as far behind. */
  instances: [Instance, Instance];
  /** Starts one more on the same database. */
  add(program: Program): Promise<Instance>;
  /** Runs `check` or `upgrade` on the database. */
  command(name: string): ReturnType<typeof spawnCli>["exited"];
}

let databases = 0;

export function useReplicaSet(electionTimeoutMs = settings.electionTimeoutMs) {
  let sandbox: Sandbox;
  let set: ReplicaSet;

  beforeAll(async () => {
    sandbox = new Sandbox();
    set = await startReplicaSet(sandbox, electionTimeoutMs);
  });

  afterAll(async () => {
    await sandbox.close();
    await set?.close();
  });

  return async function startCluster(program: Program = {}): Promise<Cluster> {
    const database = `faults-${databases++}`;
    const uri = set.uriOf(database);
    const started: Instance[] = [];
    onTestFinished(async () => {
      await Promise.all(started.map((instance) => instance.kill()));
    });
    const shared = program.env && { script: program.script, env: program.env };

    async function add(own: Program) {
      const instance = new Instance(sandbox, uri, { ...shared, ...own });
      started.push(instance);
      await instance.start();
      return instance;
    }
    function command(name: string) {
      const { child, exited } = spawnCli([name, "--mongodb-uri", uri], shared);
      sandbox.adopt(child);
      return exited;
    }
    const instances = await Promise.all([
      add({ ...program, clockOffsetMs: HALF_AN_HOUR }),
      add({ ...program, clockOffsetMs: -HALF_AN_HOUR }),
    ]);
    return { sandbox, set, database, instances, add, command };
  };
}
