import type { Cluster } from "../cluster/cluster.js";

/** Work of many transactions, which is prepared in peace. */
export type Errand = (cluster: Cluster) => Promise<{
  /** The last step before the fault, when every errand is prepared. */
  arm?(): Promise<void>;
  /** Meets the fault. */
  run(): Promise<void>;
  /** Follows the recovery, and may give outcomes to count in the report. */
  verify(): Promise<string[] | undefined>;
}>;
