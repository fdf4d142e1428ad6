/** Random trees, deleted in a random order, come back exactly. Set MODEL_SEED to search further. */

import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { Deployment } from "../../support/driver/deployment.js";
import { PUBLISHER, STORE } from "../../support/driver/kinds.js";
import { newId } from "../../support/driver/paths.js";
import { settle } from "../../support/driver/refusal.js";
import { deleteTree, entries, since, sweep, timeNow } from "../../support/driver/trash.js";
import { readTree } from "../../support/driver/trees.js";
import { choices } from "./choices.js";
import { Trial } from "./trial.js";

const seed = Number(process.env.MODEL_SEED ?? 301);
const numRuns = Number(process.env.MODEL_RUNS ?? 3);

const deployment = new Deployment();
const started = deployment.start();
afterAll(() => deployment.stop());

const livePaths = ({ resource, children }) => [resource.path, ...children.flatMap(livePaths)];

test.for([PUBLISHER, STORE])(
  "an accident among $name trees is undone",
  { timeout: numRuns * 60_000 },
  async (top) => {
    const instance = await started;
    const api = instance.gRPC;
    const readAll = async () => {
      const roots = await api.listAll(top.collection);
      return {
        trees: await Promise.all(roots.map(({ path }) => readTree(api, path))),
        trash: await entries(api, ""),
      };
    };
    const story = fc.record({
      before: fc.array(choices(top, { without: ["purge", "eraseTrash"] }), {
        minLength: 30,
        maxLength: 30,
      }),
      order: fc.array(fc.nat(1000), { minLength: 14, maxLength: 14 }),
      transport: fc.constantFrom("gRPC", "REST"),
    });
    let restored = 0;
    const isUndone = fc.asyncProperty(story, async ({ before, order, transport }) => {
      const trial = new Trial(instance, top, newId());
      for (const choice of before) await trial.send([choice]);
      const state = await readAll();
      const filter = since(await timeNow(api));
      const paths = state.trees.flatMap(livePaths);
      let deleted = 0;
      const shuffled = paths.map((path, n) => [order[n], path]).sort();
      for (const [, path] of shuffled) {
        // One that went with an ancestor is refused.
        if ((await settle(deleteTree(api, path))).outcome === "OK") deleted++;
      }
      const whole = { restored_count: deleted, conflict_count: 0, blocked_count: 0 };
      expect(await sweep(api, "Restore", filter, { validate_only: true })).toMatchObject(whole);
      expect(await sweep(instance[transport], "Restore", filter)).toMatchObject(whole);
      expect(await readAll()).toEqual(state);
      restored += deleted;
      await trial.purgeAll();
    });
    await fc.assert(isUndone, { seed, numRuns, unbiased: true, endOnFailure: true });
    expect(restored).toBeGreaterThan(numRuns);
    await deployment.expectSound();
  },
);
