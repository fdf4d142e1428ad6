/** Trees that expire during the fault, while callers try to save them in the last seconds. */

import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { ExtendTrashResult, ProblemError } from "../../../src/exports/client.js";
import type { Errand } from "./errand.js";
import { Orchard, type Tree } from "./orchard.js";

const RETENTION_MS = 4000;
/** From `expire_time`. The last is too late for certain. */
const RESCUES_MS = [-3000, -2000, -1000, -300, -50, 600];
/** An instance knows the database's time only to within a round trip. */
const TOLERANCE_MS = 500;
/** Less than a wrong clock is ahead, so that an instance which trusted it would erase these. */
const REPRIEVE_MS = 20 * 60_000;

/** "open" is a refusal after an attempt that got no answer, and may yet have taken effect. */
type Verdict = "saved" | "lost" | "open";

const deletedPathOf = ({ path }: Tree) => `deleted-${path}`;

function ifNotFound<T>(fallback: () => T) {
  return (error: unknown) => {
    if (error instanceof ProblemError && error.reason === "RESOURCE_NOT_FOUND") return fallback();
    throw error;
  };
}

function undelete({ patient }: Orchard, tree: Tree): Promise<Verdict> {
  let attempts = 0;
  const undeleting = patient.call(({ grpc }, options) => {
    attempts++;
    return grpc.undeleteDeletedPublisher({ path: deletedPathOf(tree) }, options);
  });
  return undeleting.then(
    () => "saved",
    ifNotFound(() => (attempts === 1 ? "lost" : "open")),
  );
}

async function extend({ patient }: Orchard, { path }: Tree): Promise<Verdict> {
  const filter = `original_path == "${path}"`;
  const expireTime = new Date(Date.now() + REPRIEVE_MS);
  const { response } = await patient.operate(({ trash }, options) =>
    trash.extendTrash({ filter, expireTime }, options),
  );
  return ExtendTrashResult.decode(response).extendedCount === 1 ? "saved" : "lost";
}

export const expiry: Errand = async (cluster) => {
  const orchard = new Orchard(cluster);
  const rescues = RESCUES_MS.flatMap((offsetMs) => [
    { offsetMs, rescue: undelete },
    { offsetMs, rescue: extend },
  ]);
  // Retention is a setting of the instance that deletes, and the workload's trees must not expire.
  const [brief, trees, large] = await Promise.all([
    cluster.add({
      flags: ["--retention", `${RETENTION_MS}ms`, "--history", "30d"],
      clockOffsetMs: -2 * REPRIEVE_MS,
    }),
    orchard.plantMany(rescues.length, 10),
    orchard.plant(600),
  ]);
  // Every `expire_time` lies between these.
  let earliest = 0;
  let latest = 0;
  const verdicts = new Map<Tree, Verdict>([[large, "lost"]]);
  async function attempt({ offsetMs, rescue }: (typeof rescues)[number], tree: Tree) {
    const at = (offsetMs > 0 ? latest : earliest) + offsetMs;
    await sleep(Math.max(0, at - Date.now()));
    const verdict = await rescue(orchard, tree);
    verdicts.set(tree, verdict);
    const earlyMs = verdict === "saved" ? 0 : earliest - Date.now();
    expect(earlyMs, "milliseconds that a tree expired early").toBeLessThan(TOLERANCE_MS);
    if (offsetMs > TOLERANCE_MS) expect(verdict, "a rescue after expiry").not.toBe("saved");
  }

  async function settle(tree: Tree, verdict: Verdict) {
    const { path } = tree;
    const inspection = await orchard.call("inspectPublisher", { path });
    if (inspection.deletedPaths.length > 0) await undelete(orchard, tree);
    const isLive = await orchard.call("getPublisher", { path }).then(
      () => true,
      ifNotFound(() => false),
    );
    if (verdict !== "open") expect(isLive, `${path} was ${verdict}`).toBe(verdict === "saved");
    if (isLive) await orchard.expectWhole(tree);
    else await orchard.expectNothingUnder([tree.publisher, ...tree.books]);
    return isLive ? "trees saved from expiry, whole" : "trees expired, gone";
  }

  return {
    async arm() {
      earliest = Date.now() + RETENTION_MS;
      const deleting = [...trees, large].map(({ path }) =>
        brief.endpoint?.grpc.deletePublisher({ path, force: true }),
      );
      await Promise.all(deleting);
      latest = Date.now() + RETENTION_MS;
      await brief.kill("SIGTERM");
    },
    async run() {
      await Promise.all(rescues.map((rescue, index) => attempt(rescue, trees[index] as Tree)));
    },
    async verify() {
      expect(brief.errors).toEqual([]);
      // First the large one: once its job has run, so has any that would wrongly erase the others.
      const outcomes = [];
      for (const [tree, verdict] of verdicts) outcomes.push(await settle(tree, verdict));
      return outcomes;
    },
  };
};
