/** The Trash service's restore, extend and erase, each over several tables and chunks. */

import { expect } from "vitest";
import {
  EraseTrashResult,
  ExtendTrashResult,
  RestoreTrashMetadata,
  RestoreTrashResult,
} from "../../../src/exports/client.js";
import { DAY } from "../../support/time.js";
import type { Errand } from "./errand.js";
import { Orchard } from "./orchard.js";

/** Four such trees have more books than a chunk takes. */
const BOOKS = 130;

const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);

async function restoreAll({ patient, filter }: Orchard) {
  const { metadata, response } = await patient.operate(({ trash }, options) =>
    trash.restoreTrash({ filter }, options),
  );
  return { ...RestoreTrashMetadata.decode(metadata), ...RestoreTrashResult.decode(response) };
}

/** One more tree has had its ID taken, so it is a conflict, and all below it is blocked. */
export const restore: Errand = async (cluster) => {
  const orchard = new Orchard(cluster);
  const trees = await orchard.plantMany(4, BOOKS);
  const displaced = await orchard.plant(10);
  const returning = sum(await Promise.all(trees.map((tree) => orchard.deleteAll(tree))));
  const staying = await orchard.deleteAll(displaced);
  await orchard.call("applyPublisher", { path: displaced.path });
  return {
    async run() {
      expect(await restoreAll(orchard), "the counts of a restore").toMatchObject({
        totalCount: returning + staying,
        processedCount: returning + staying,
        restoredCount: returning,
        conflictCount: 1,
        blockedCount: staying - 1,
      });
    },
    async verify() {
      for (const tree of trees) await orchard.expectWhole(tree);
      expect(await orchard.entries()).toHaveLength(staying);
    },
  };
};

export const extend: Errand = async (cluster) => {
  const orchard = new Orchard(cluster);
  const trees = await orchard.plantMany(4, BOOKS);
  const deletions = sum(await Promise.all(trees.map((tree) => orchard.deleteAll(tree))));
  const expireTime = new Date(Date.now() + 60 * DAY);
  return {
    async run() {
      const { response } = await orchard.patient.operate(({ trash }, options) =>
        trash.extendTrash({ filter: orchard.filter, expireTime }, options),
      );
      const counts = ExtendTrashResult.decode(response);
      expect(counts, "the count of an extension").toEqual({ extendedCount: deletions });
    },
    async verify() {
      const times = (await orchard.entries()).map((entry) => entry.effectiveExpireTime);
      expect(times).toEqual(Array(deletions).fill(expireTime));
      await restoreAll(orchard);
      for (const tree of trees) await orchard.expectWhole(tree);
    },
  };
};

/** The publishers stay, or the first chunk would take everything. One tree is not picked. */
export const erase: Errand = async (cluster) => {
  const orchard = new Orchard(cluster);
  const trees = await orchard.plantMany(4, BOOKS);
  const bystander = await orchard.plant(10);
  const doomed = sum(await Promise.all(trees.map((tree) => orchard.deleteBooks(tree))));
  const spared = await orchard.deleteBooks(bystander);
  const filter = `${orchard.filter} && !original_path.startsWith("${bystander.path}/")`;
  return {
    async run() {
      const { response } = await orchard.patient.operate(({ trash }, options) =>
        trash.eraseTrash({ filter, force: true }, options),
      );
      const counts = EraseTrashResult.decode(response);
      expect(counts, "the count of an erasure").toMatchObject({
        erasedCount: doomed,
        conflictCount: 0,
        erased: true,
      });
    },
    async verify() {
      await orchard.expectNothingUnder(trees.flatMap(({ books }) => books));
      expect(await restoreAll(orchard)).toMatchObject({ restoredCount: spared });
      await orchard.expectWhole(bystander);
    },
  };
};
