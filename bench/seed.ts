/** Fills a database through the store's own writes, a thousand books to a call. */

import { emptyMessage } from "../src/aep/fields.js";
import { bookstore } from "../src/bookstore/definition.js";
import { loadApi } from "../src/model/api.js";
import { budgetOf } from "../src/store/connection/budget.js";
import { Store } from "../src/store/store.js";
import { BOOK } from "./calls.js";

const CHUNK = 1000;

export const bookId = (index: number): string => `b${String(index).padStart(7, "0")}`;

/** Makes the publishers `empty` and `full`, the second with `count` books. */
export async function seed(uri: string, count: number): Promise<void> {
  console.error(`Storing ${count.toLocaleString("en-US")} books…`);
  const { resources } = loadApi(bookstore);
  const store = await Store.open({
    uri,
    defaultDatabase: "bookstore",
    resources,
    retentionMs: 1,
    revisionsKept: 100,
    maxBatch: 1,
    observer: { batch() {}, retry() {} },
    warn: console.error,
  });
  function createAll(singular: string, paths: string[][], values: object): Promise<void> {
    const resource = resources.find((one) => one.singular === singular);
    if (!resource) throw new Error(`The API has no ${singular}`);
    const message = {
      ...emptyMessage(resource.live.type),
      ...bookstore.rules?.[singular]?.initial,
      ...values,
    };
    const needs = paths.map((ids) => ({ address: { resource, ids }, trash: "never" as const }));
    return store.write(budgetOf(60_000), {
      needs,
      async run(transaction) {
        for (const { address } of needs)
          transaction.save(await transaction.locate(address), message);
      },
    });
  }
  await createAll("publisher", [["empty"], ["full"]], {});
  for (let first = 0; first < count; first += CHUNK) {
    await createAll(
      "book",
      Array.from({ length: CHUNK }, (_, index) => ["full", bookId(first + index)]),
      BOOK,
    );
  }
  await store.close();
}
