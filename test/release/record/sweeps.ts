/** A restore, an extension and an erasure of the Trash service, each stopped halfway. */

import { TIMES, until } from "../visitor.js";

const YEAR_MS = 365 * 24 * 3_600_000;

const under = (path: string) =>
  `original_path == "${path}" || original_path.startsWith("${path}/")`;

export async function prepareSweeps(send, publisherTree) {
  // Its ID is in use, so it returns under another. The stored filter must still find its children.
  await publisherTree("swept", "Half restored");
  await send("DELETE /publishers/swept?force=true");
  await send("POST /publishers?id=swept", { description: "In the way" });

  for (const id of ["spared", "cleared"]) {
    await send(`POST /stores?id=${id}`, { name: id });
    await send(`POST /stores/${id}/items?id=${id}-item`, { condition: "good", price: 1 });
    await send(`DELETE /stores/${id}/items/${id}-item`);
  }
  await send("DELETE /stores/spared");
  await send("POST /stores?id=cleared-annex", { name: "Annex" });
  await send("DELETE /stores/cleared-annex");
}

/** A sweep deals with its first resource within its call, and its job meets a row that is held. */
export async function startSweeps(send, db, session) {
  const { uid } = await db.collection("deleted_publishers").findOne({ _name: "swept" });
  await db.collection("deleted_books").deleteMany({ _parent: uid }, { session });
  const items = { _name: { $in: ["spared-item", "cleared-item"] } };
  await db.collection("deleted_items").deleteMany(items, { session });

  await send("POST /trash:restore", { filter: under("publishers/swept"), on_conflict: "RENAME" });
  await send("POST /trash:extend", {
    filter: under("stores/spared"),
    expire_time: new Date(TIMES.written + YEAR_MS),
  });
  await send("POST /trash:erase", {
    filter: 'original_path.startsWith("stores/cleared")',
    force: true,
  });
  const halfway = { done: false, "work.task": { $exists: true }, "work.processed_count": 1 };
  await until(
    "the sweeps to be halfway",
    async () => (await db.collection("engine.operations").countDocuments(halfway)) === 3,
  );
}
