/** The `bookstore` command, in which a sweep commits a chunk first, and its progress afterwards. */

import { setTimeout as sleep } from "node:timers/promises";
import { noChange, Sweep } from "../../../src/methods/trash/sweep.js";
import { patch } from "./patch.js";

patch(Sweep.prototype, "nextChange", async ({ service }, find, budget, progress, caller) => {
  const outcome = await service.store.write(budget, await find(budget, progress, caller));
  // The pause makes a gap that is there anyway quick to hit.
  await sleep(2000);
  return noChange(outcome?.next ?? progress);
});

await import("../../../src/bookstore/cli.js");
