/** Every kind of fault, in the order in which they take turns. */

import { crashes } from "./crashes.js";
import { cutAtCommit, outlast, partitions } from "./partitions.js";
import { type Fault, victimOf } from "./target.js";

const twoAtOnce = {
  async "kill a server and the primary"(target) {
    const { victim } = victimOf(target);
    const primary = await target.set.primary();
    await Promise.all([victim.kill(), primary.kill()]);
    await target.workload.progress();
    primary.revive();
    await victim.start();
  },

  /** Only the next primary can tell the server whether its commit has lasted. */
  async "cut off a commit, kill the primary"(target) {
    const primary = await target.set.primary();
    const heal = await cutAtCommit(target, "reply");
    await primary.kill();
    await outlast(target, heal);
    primary.revive();
  },

  async "partition, and lose commit replies"(target) {
    const losing = crashes["lose commit replies"](target);
    await Promise.all([losing, partitions["the same, with two primaries"](target)]);
  },

  /** No majority is left, so nothing is acknowledged until one has replayed its journal. */
  async "kill the primary and a secondary"({ set, workload }) {
    const { primary, others } = await set.roles();
    const dead = [primary, ...others.slice(0, 1)];
    await Promise.all(dead.map((member) => member.kill()));
    for (const member of dead) member.revive();
    await workload.progress();
  },
} satisfies Record<string, Fault>;

export const faults = {
  ...crashes,
  ...partitions,
  ...twoAtOnce,

  /** They are always an hour apart. This makes one jump ahead by an hour, and the other back. */
  async "swap the servers' clocks"({ instances }) {
    await Promise.all(instances.map((instance) => instance.flipClock()));
  },
} satisfies Record<string, Fault>;

export type FaultName = keyof typeof faults;
