/** Publishers with books, editions and revisions, and the means to tell whole from gone. */

import pLimit from "p-limit";
import { expect } from "vitest";
import { paginate } from "../../../src/exports/client.js";
import type { Cluster } from "../cluster/cluster.js";
import { until } from "../until.js";
import { Patient } from "./patient.js";

/** This many books of each publisher have two editions and a second revision. */
const DETAILED_BOOKS = 5;

export type Tree = Awaited<ReturnType<Orchard["plant"]>>;

let orchards = 0;

export class Orchard {
  readonly patient: Patient;
  private readonly name = `orchard-${orchards++}`;
  /** Picks all of its deletions. */
  readonly filter = `original_path.startsWith("publishers/${this.name}-")`;
  /** And all of its changes. */
  readonly changes = this.filter.replace("original_path", "resource_path");
  private readonly limit = pLimit(128);
  private trees = 0;

  constructor(private readonly cluster: Cluster) {
    const { instances } = cluster;
    // Both instances get their share of the work, and so of the faults.
    this.patient = new Patient(Math.random() < 0.5 ? instances : instances.toReversed());
  }

  /** Gives the tree as it was read back. */
  async plant(books: number) {
    const id = `${this.name}-${this.trees++}`;
    const { path } = await this.call("createPublisher", { id, publisher: {} });
    const planting = Array.from({ length: books }, async (_, index) => {
      const book = { parent: path, id: `b${index}`, book: { title: "First" } };
      const { path: parent } = await this.call("createBook", book);
      if (index >= DETAILED_BOOKS) return;
      await this.call("updateBook", { path: parent, book: { title: "Second" } });
      for (const id of ["e0", "e1"]) {
        await this.call("createBookEdition", { parent, id, bookEdition: { displayName: id } });
      }
    });
    await Promise.all(planting);
    return this.read(path);
  }

  plantMany(trees: number, books: number) {
    return Promise.all(Array.from({ length: trees }, () => this.plant(books)));
  }

  call(method: string, request: object, metadata = {}) {
    const send = ({ grpc }, options) => grpc[method](request, options);
    return this.limit(() => this.patient.call(send, metadata));
  }

  /** Deletes every other edition, and then each book. Gives the number of deletions. */
  async deleteBooks({ books, editions }: Tree) {
    const some = editions.filter(({ path }) => path.endsWith("/e0"));
    await Promise.all(some.map(({ path }) => this.call("deleteBookEdition", { path })));
    await Promise.all(books.map(({ path }) => this.call("deleteBook", { path, force: true })));
    return some.length + books.length;
  }

  /** The same, and then the publisher. */
  async deleteAll(tree: Tree) {
    const below = await this.deleteBooks(tree);
    await this.call("deletePublisher", { path: tree.path });
    return below + 1;
  }

  async entries() {
    const listTrash = (request) =>
      this.patient.call(({ trash }, options) => trash.listTrash(request, options));
    const entries = [];
    for await (const entry of paginate(listTrash, { filter: this.filter, maxPageSize: 1000 })) {
      entries.push(entry);
    }
    return entries;
  }

  async expectWhole(tree: Tree) {
    expect(await this.read(tree.path), `${tree.path} is whole`).toEqual(tree);
  }

  /** No call reaches what is under an erased resource, so this asks MongoDB. */
  async expectNothingUnder(resources: { uid: string }[]) {
    const db = (await this.cluster.set.primary()).client.db(this.cluster.database);
    // The key of a child, a revision or a job starts with the `uid` that it belongs to.
    const under = { _id: { $in: resources.map(({ uid }) => new RegExp(`^${uid}`)) } };
    for (const table of await db.collections()) {
      const isEmpty = async () => (await table.findOne(under)) === null;
      await until(`erasure from ${table.collectionName}`, isEmpty);
    }
  }

  async read(path: string) {
    const list = async (method: string, parent: string) =>
      (await this.call(method, { parent, maxPageSize: 1000 })).results;
    return {
      path,
      publisher: await this.call("getPublisher", { path }),
      books: await list("listBooks", path),
      editions: await list("listBookEditions", `${path}/books/-`),
      revisions: await list("listBookRevisions", `${path}/books/b0`),
    };
  }
}
