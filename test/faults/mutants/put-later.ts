import { setTimeout as sleep } from "node:timers/promises";
import { RowCache } from "../../../src/store/rows/row-cache.js";
import { afterCommit } from "./after-commit.js";
import { patch } from "./patch.js";
/** Keeps the rows of a table out of their transaction, and hands them over once it has committed. */
export function putLater(table: string, take: (rows: RowCache, row) => unknown) {
  const held = new WeakMap();
  let last = Promise.resolve();
  patch(RowCache.prototype, "append", (rows, append, into, row, bytes) => {
    if (into !== table) return append(into, row, bytes);
    if (!held.has(rows)) {
      held.set(rows, []);
      afterCommit(rows.session, async () => {
        // The pause makes a gap that is there anyway quick to hit.
        const paused = sleep(500);
        last = last.then(async () => {
          await paused;
          for (const one of held.get(rows)) await take(rows, one);
        });
      });
    }
    held.get(rows).push(row);
    rows.onDiscard(() => held.get(rows).pop());
  });
}
