/**
 * Databases on the shared mongod. Making the tables and indexes of one costs MongoDB as much as a
 * hundred writes, so one that has been emptied serves the next server of the same API.
 */

import { randomUUID } from "node:crypto";
import type { Collection, Db } from "mongodb";
import { inject } from "vitest";

/** No server has used it. */
export function newDatabaseUri() {
  const uri = new URL(inject("mongodbUri"));
  uri.pathname = `/test-${randomUUID()}`;
  return uri.href;
}

export class DatabasePool {
  #emptied: string[] = [];

  /** It has no rows, not even the engine's settings. */
  take() {
    return this.#emptied.pop() ?? newDatabaseUri();
  }

  /** For when every server that used it has stopped. */
  async giveBack(uri: string, db: Db) {
    async function empty(table: Collection) {
      await table.deleteMany({});
      // MongoDB would go on using the plans that it chose for the old rows.
      await db.command({ planCacheClear: table.collectionName });
    }
    await Promise.all((await db.collections()).map(empty));
    this.#emptied.push(uri);
  }
}
