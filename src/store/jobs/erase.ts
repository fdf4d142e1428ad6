/** The jobs that end an expired or purged resource, in three lanes, so that no small one waits. */

import { groupBy } from "../../aep/groups.js";
import type { Resource } from "../../model/resources.js";
import type { EraseJobRow } from "../rows/layout.js";
import type { Store } from "../store.js";
import { Eraser } from "./eraser.js";
import type { Expiry } from "./expiry.js";
import { expire, expiriesAmong, lastSiteOf } from "./expiry.js";
import type { JobKind } from "./runner.js";

const QUICK_TURN_MS = 500;
const LONG_TURN_MS = 3000;
const BACKLOG_AFTER_MS = 2000;

export function eraseJobs(
  store: Store,
  resources: readonly Resource[],
  onExpiry: (expiry: Expiry) => void,
): JobKind<EraseJobRow>[] {
  const known = { resource: { $in: resources.map(({ singular }) => singular) } };
  const resourceOf = (job: EraseJobRow): Resource => {
    const resource = resources.find(({ singular }) => singular === job.resource);
    if (!resource) throw new Error(`Cannot erase a ${job.resource}: the API has no such resource`);
    return resource;
  };
  const common: Omit<JobKind<EraseJobRow>, "batchSize"> = {
    kind: "erase",
    async onLease(transaction, jobs) {
      const taken: EraseJobRow[] = [];
      for (const [resource, own] of groupBy(jobs, resourceOf)) {
        taken.push(...(await expire(transaction, resource, own)));
      }
      return taken;
    },
    async run(jobs, checkpoint) {
      const groups = groupBy(jobs, resourceOf);
      for (const [resource, own] of groups) {
        for (const expiry of await expiriesAmong(store, resource, own)) onExpiry(expiry);
      }
      const eraser = new Eraser(store, checkpoint);
      for (const [resource, own] of groups) {
        // The row is gone, and with it the knowledge of whether it ever had children.
        const parents = own.map((job) => ({
          uid: job._id,
          _children: 0,
          site: lastSiteOf(resource, job),
        }));
        await eraser.eraseUnder(resource, parents);
      }
    },
  };
  const short = { ...known, long: { $ne: true } };
  const overdue = (now: Date) => ({
    ...short,
    due_time: { $lte: new Date(now.getTime() - BACKLOG_AFTER_MS) },
  });
  return [
    // The newest first, so that a purge is quick however many deletions have just expired.
    { ...common, only: () => short, batchSize: 1, newestFirst: true, turnMs: QUICK_TURN_MS },
    { ...common, only: overdue, batchSize: 100, turnMs: LONG_TURN_MS },
    { ...common, only: () => ({ ...known, long: true }), batchSize: 1, turnMs: LONG_TURN_MS },
  ];
}
