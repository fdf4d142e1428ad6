/** The `bookstore` command, in which a sweep commits a chunk first, and its progress afterwards. */

import { setTimeout as sleep } from "node:timers/promises";
import { noChange, Sweep } from "../../../src/methods/sweep/sweep.js";
import { Writer } from "../../../src/write/writer.js";
import { patch } from "./patch.js";

patch(Sweep.prototype, "nextStep", async ({ service, caller }, find, budget, progress) => {
  const { needs, run } = await find(budget, progress);
  const next = await service.store.write(budget, {
    needs,
    run: (transaction) => run(new Writer(service, transaction, caller, budget, { request_id: "" })),
  });
  // The pause makes a gap that is there anyway quick to hit.
  await sleep(2000);
  return noChange(next ?? progress);
});

await import("../../../src/bookstore/cli.js");
