import { setTimeout as sleep } from "node:timers/promises";
import { ClientSession } from "mongodb";
import { patch } from "./patch.js";

type Step = () => Promise<unknown>;

const steps = new WeakMap<ClientSession, Step[]>();

patch(ClientSession.prototype, "commitTransaction", async (session, commit) => {
  await commit();
  // The pause makes a race that is there anyway quick to find.
  for (const step of steps.get(session) ?? []) await sleep(100).then(step);
});

/** Runs a step between a transaction's commit and the answer to its callers. */
export function afterCommit(session: ClientSession, step: Step) {
  steps.set(session, [...(steps.get(session) ?? []), step]);
}
