/** A script's updates, deletes and creates are taken back, and an editor's work is kept. */

import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { UndoChangesResult } from "../../../src/exports/client.js";
import type { Errand } from "./errand.js";
import type { Tree } from "./orchard.js";
import { Orchard } from "./orchard.js";

const BOOKS = 130;
const EDITED = 5;

const ownFields = ({ etag, updateTime, ...fields }) => fields;

export const undo: Errand = async (cluster) => {
  const orchard = new Orchard(cluster);
  const [edited, felled] = await orchard.plantMany(2, BOOKS);
  const script = randomUUID();
  const byScript = (method: string, request: object) =>
    orchard.call(method, request, { "x-request-id": script });
  const eachBook = ({ books }: Tree, send) => Promise.all(books.map(({ path }) => send(path)));
  for (const tree of [edited, felled]) {
    await eachBook(tree, (path) =>
      byScript("updateBook", { path, book: { price: 1, title: "Wrong" } }),
    );
  }
  await eachBook(edited, (path) =>
    byScript("createBookEdition", {
      parent: path,
      id: "junk",
      bookEdition: { displayName: "Junk" },
    }),
  );
  await eachBook(felled, (path) => byScript("deleteBook", { path, force: true }));
  await byScript("deletePublisher", { path: felled.path });
  for (const book of edited.books.slice(0, EDITED)) {
    book.title = "Edited";
    await orchard.call("updateBook", { path: book.path, book: { title: book.title } });
  }

  return {
    async run() {
      const { response } = await orchard.patient.operate(({ history }, options) =>
        history.undoChanges({ filter: `${orchard.changes} && request_id == "${script}"` }, options),
      );
      expect(UndoChangesResult.decode(response), "the counts of an undo").toMatchObject({
        undoneCount: 4 * BOOKS + 1 - EDITED,
        conflictCount: EDITED,
        lostCount: 0,
      });
    },
    async verify() {
      for (const { path, books, editions } of [edited, felled]) {
        const now = await orchard.read(path);
        expect([now.books.map(ownFields), now.editions]).toEqual([books.map(ownFields), editions]);
      }
    },
  };
};
