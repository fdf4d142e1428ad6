import type { Workload } from "../clients/workload.js";
import type { Cluster } from "../cluster/cluster.js";

export interface Target extends Cluster {
  workload: Workload;
  /** How often this kind of fault has struck before. */
  round: number;
}

/** It strikes, makes sure that it had its effect, and undoes what would not heal. */
export type Fault = (target: Target) => Promise<void>;

/** The instances take turns. */
export function victimOf({ instances: [first, second], round }: Target) {
  return round % 2 === 0 ? { victim: first, spared: second } : { victim: second, spared: first };
}
