/** What happens to a stored database, in order. The answers after each stage are recorded. */

import { TIMES } from "./visitor.js";

async function runJobsAt(visitor, time: number) {
  visitor.setClock(time);
  await visitor.untilJobsEnd();
}

export const STAGES = {
  opened: (visitor) => visitor.setClock(TIMES.opened),
  "jobs finished": (visitor) => runJobsAt(visitor, TIMES.leasesEnded),
  restored: () => {},
  expired: (visitor) => runJobsAt(visitor, TIMES.expired),
};

/** Leaves out what no release promises to repeat: an error's wording, and a token's bytes. */
export function lasting({ status, body }) {
  const { detail, instance, next_page_token, ...kept } = body;
  return { status, body: kept, more: Boolean(next_page_token) };
}
