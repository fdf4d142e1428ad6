/** Processes that die or hang, and commands that fail. */

import { setTimeout as sleep } from "node:timers/promises";
import type { Document } from "mongodb";
import { failPoint } from "../cluster/member.js";
import { until } from "../until.js";
import { type Fault, type Target, victimOf } from "./target.js";

/** On every member, since an election may come at any time. */
async function failCommands({ set }: Target, failCommands: string[], share: number, how: Document) {
  const data = { failCommands, appName: "bookstore", ...how };
  let hits = 0;
  await until(`${failCommands} to fail`, async () => {
    const mode = { activationProbability: share };
    hits -= await failPoint(set.members, "failCommand", mode, data);
    await sleep(3000);
    hits += await failPoint(set.members, "failCommand", "off");
    return hits >= 5;
  });
}

export const crashes = {
  async "kill a server"(target) {
    const { victim } = victimOf(target);
    await victim.kill();
    // The other must get past whatever transaction the dead one left open, with no help from it.
    await target.workload.progress();
    await victim.start();
  },

  async "kill the primary"({ set, workload }) {
    const primary = await set.primary();
    await primary.kill();
    await workload.progress();
    primary.revive();
  },

  async "step the primary down"({ set }) {
    const command = { replSetStepDown: 5, secondaryCatchUpPeriodSecs: 0, force: true };
    await until("a step-down", async () =>
      (await set.primary()).command(command).catch(() => undefined),
    );
  },

  /** The servers must give up on connections that are open and silent. */
  async "pause the primary"({ set, workload }) {
    const primary = await set.primary();
    primary.pause();
    await workload.firstWrite();
    primary.revive();
  },

  /** It wakes believing that it still leads, with calls waiting in its sockets. */
  async "pause the primary until replaced"({ set }) {
    const primary = await set.primary();
    primary.pause();
    await set.primary();
    primary.revive();
  },

  /** The connection closes before the commit runs. */
  "drop commits": (target) =>
    failCommands(target, ["commitTransaction"], 0.6, { closeConnection: true }),

  /** The commit runs, and an error takes the place of its reply. The driver retries only 91. */
  "lose commit replies": async (target) => {
    for (const [code, codeName] of [
      [91, "ShutdownInProgress"],
      [64, "WriteConcernFailed"],
    ]) {
      const writeConcernError = { code, codeName, errmsg: "The reply was lost" };
      await failCommands(target, ["commitTransaction"], 0.6, { writeConcernError });
    }
  },

  "drop queries and writes": (target) => {
    const commands = ["find", "aggregate", "insert", "update", "delete", "abortTransaction"];
    return failCommands(target, commands, 0.1, { closeConnection: true });
  },

  /** The primary dies with commits that no other member has, and must roll them back. */
  async "kill the primary, unreplicated"({ set, workload }) {
    const { primary, others } = await set.roles();
    await failPoint(others, "stopReplProducer", "alwaysOn");
    await sleep(1000);
    await primary.kill();
    await failPoint(others, "stopReplProducer", "off");
    await workload.progress();
    primary.revive();
  },
} satisfies Record<string, Fault>;
