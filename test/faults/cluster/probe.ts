/** Writes straight to each member, to tell an outage of MongoDB's from one of the service's. */

import { setTimeout as sleep } from "node:timers/promises";
import { now } from "../clients/history.js";
import type { Member } from "./member.js";

const PAUSE_MS = 100;
const BY_MAJORITY = { writeConcern: { w: "majority", wtimeoutMS: 1000 } } as const;

/** The function that stops it gives the moments at which a majority acknowledged a write. */
export function startProbe(members: Member[]) {
  const moments: number[] = [];
  let isRunning = true;
  async function keepWriting({ client }: Member) {
    const table = client.db("probe").collection("probe");
    while (isRunning) {
      await table.insertOne({}, BY_MAJORITY).then(
        () => moments.push(now()),
        () => "Only a primary with a majority can take it",
      );
      await sleep(PAUSE_MS);
    }
  }
  for (const member of members) void keepWriting(member);
  return () => {
    isRunning = false;
    return [...moments];
  };
}
