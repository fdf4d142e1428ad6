/** Each partition lasts until the spared instance has carried on without the other side. */

import { across } from "../cluster/network.js";
import { until } from "../until.js";
import { type Fault, type Target, victimOf } from "./target.js";

/** Cuts an instance off at its next commit. What was held back arrives when the cut heals. */
export async function cutAtCommit(target: Target, lost: "commit" | "reply") {
  const { victim } = victimOf(target);
  const crosses = across([victim.party]);
  let isCut = false;
  const heal = target.set.network.hold((passage) => {
    if (isCut) return crosses(passage);
    isCut = passage.from === victim.party && passage.bytes.includes("commitTransaction");
    return isCut && lost === "commit";
  });
  await until("a commit", () => isCut);
  return heal;
}

export async function outlast(target: Target, heal: () => void) {
  await target.workload.progress([victimOf(target).spared]).finally(heal);
}

export const partitions = {
  async "cut off the primary and a server"(target) {
    const { primary, others } = await target.set.roles();
    const heal = target.set.network.hold(across([primary.party, victimOf(target).victim.party]));
    await target.set.primary(others);
    await outlast(target, heal);
  },

  /** The old primary goes on answering its server until the election timeout. */
  async "the same, with two primaries"(target) {
    const { primary, others } = await target.set.roles();
    const heal = target.set.network.refuse(across([primary.party, victimOf(target).victim.party]));
    await target.set.elect(others);
    await outlast(target, heal);
  },

  async "cut off a server before its commit"(target) {
    await outlast(target, await cutAtCommit(target, "commit"));
  },

  async "cut off a server after its commit"(target) {
    await outlast(target, await cutAtCommit(target, "reply"));
  },

  /** The others and both servers hear it, and the servers can still reach it. */
  async "one way: the primary hears no member"(target) {
    const { primary, others } = await target.set.roles();
    const heal = target.set.network.hold(
      ({ from, to }) => to === primary.party && others.some(({ party }) => party === from),
    );
    await target.set.primary(others);
    await outlast(target, heal);
  },

  /** Its requests run, and it stays in the dark until it has given the database up. */
  async "one way: a server hears no reply"(target) {
    const { victim } = victimOf(target);
    const heal = target.set.network.hold(({ to }) => to === victim.party);
    const logged = victim.log.length;
    await until("it to give up", () => victim.log.includes("It has no primary", logged));
    await outlast(target, heal);
  },
} satisfies Record<string, Fault>;
