/** Whether size matters: Lists, deletes and erasing with 1,000,000 books under one publisher. */

import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type BookstoreClient, connectBookstore, paginate } from "../src/exports/client.js";
import { calls } from "./calls.js";
import { randomBelow, runLoad, timeOf } from "./load.js";
import { printTable, ratio, tenths, whole } from "./report.js";
import {
  BOOKS_EACH,
  bookId,
  isbnOf,
  OTHER_PUBLISHERS,
  type Seeded,
  seedBooks,
  titleOf,
} from "./seed.js";
import { withMongod } from "./servers.js";

const COUNT = Number(process.env.BENCH_ROWS ?? 1_000_000);
const FULL = "publishers/full";
const SCANS = 40;
const PATIENT = { timeoutMs: 300_000 };

export function scale(): Promise<void> {
  return withMongod(async (uriOf) => {
    const seeded = await seedBooks(uriOf("books"), COUNT);
    const client = connectBookstore(seeded.server.grpcAddress);
    await runLoad(seeded.server, { seconds: 2, request: () => calls.listBooks(FULL) });
    const rows = [
      ...(await searches(client)),
      await besideScans(client),
      ...(await hiding(client, seeded)),
      ...(await erasing(client, seeded)),
    ];
    const { peakMiB } = await seeded.server.memory();
    printTable(
      `With ${whole(COUNT)} books; memory peaked at ${whole(peakMiB)} MiB`,
      ["What", "ms", "Against", "ms", "Ratio"],
      rows,
    );
    client.close();
    await seeded.close();
  });
}

const row = (what: string, time: number, against: string, other: number): string[] => {
  console.error(`${what}: ${tenths(time)} ms against ${tenths(other)}`);
  return [what, tenths(time), against, tenths(other), ratio(time, other)];
};

async function searches(client: BookstoreClient): Promise<string[][]> {
  type Query = Parameters<BookstoreClient["listBooks"]>[0];
  async function list(query: Query): Promise<string> {
    const { results, nextPageToken } = await client.listBooks(query, PATIENT);
    if (results.length === 0) throw new Error(`No book for ${JSON.stringify(query)}`);
    return nextPageToken;
  }
  const rows: string[][] = [];
  for (const parent of [FULL, "publishers/-"]) {
    const compare = async (what: string, queryOf: () => Query): Promise<void> => {
      const time = await timeOf(() => list({ parent, ...queryOf() }));
      const plain = await timeOf(() => list({ parent: FULL }));
      rows.push(row(`${parent}: ${what}`, time, "a plain page", plain));
    };
    await compare("by ISBN", () => ({ filter: `"${isbnOf(randomBelow(COUNT))}" in isbn` }));
    await compare("by title", () => ({ filter: `title == "${titleOf(randomBelow(COUNT))}"` }));
    for (const orderBy of ["update_time", "title", "-price"]) {
      await compare(`order by ${orderBy}`, () => ({ orderBy }));
      const pageToken = await list({ parent, orderBy, skip: COUNT / 20 });
      await compare(`order by ${orderBy}, a later page`, () => ({ orderBy, pageToken }));
    }
  }
  return rows;
}

async function besideScans(client: BookstoreClient): Promise<string[]> {
  const oneRow = () => client.listBooks({ parent: FULL, maxPageSize: 1 });
  const idle = await timeOf(oneRow, 200);
  const stop = new AbortController();
  setMaxListeners(SCANS, stop.signal);
  const scan = () =>
    client.listBooks({ parent: FULL, filter: "edition == 2" }, { signal: stop.signal });
  const scans = Promise.allSettled(Array.from({ length: SCANS }, scan));
  await sleep(1000);
  const busy = await timeOf(oneRow, 200);
  stop.abort();
  await scans;
  await sleep(3000);
  return row(`A one-row List beside ${SCANS} scans`, busy, "idle", idle);
}

async function hiding(client: BookstoreClient, { db }: Seeded): Promise<string[][]> {
  const roundTrip = (id: string) =>
    timeOf(async () => {
      await client.deletePublisher({ path: `publishers/${id}`, force: true });
      await client.undeleteDeletedPublisher({ path: `deleted-publishers/${id}` });
    }, 100);
  const moving = row(
    "Delete and Undelete",
    await roundTrip("full"),
    "10 books",
    await roundTrip("other-0"),
  );
  const scan = await timeOf(() => db.collection("books").countDocuments({ edition: 2 }), 1);
  await client.deletePublisher({ path: FULL, force: true });
  const everyPage = await timeOf(async () => {
    let count = 0;
    for await (const _ of paginate(client.listBooks, { parent: "publishers/-" }, PATIENT)) count++;
    if (count !== OTHER_PUBLISHERS * BOOKS_EACH) throw new Error(`${count} books were listed`);
  }, 3);
  await client.undeleteDeletedPublisher({ path: "deleted-publishers/full" });
  return [
    moving,
    row("Every page of publishers/-/books, with them hidden", everyPage, "one scan", scan),
  ];
}

async function erasing(client: BookstoreClient, { db, server }: Seeded): Promise<string[][]> {
  const books = db.collection("books");
  const purgeSmall = (first: number) =>
    timeOf(async (index) => {
      const path = `publishers/other-${first + index}`;
      const { uid } = await client.getPublisher({ path });
      await client.purgePublisher({ path, force: true });
      while (await books.findOne({ _parent: uid }, { hint: "_parent_1_price_1__id_1" })) {
        await sleep(2);
      }
    }, 9);
  const getting = async () =>
    (await runLoad(server, { seconds: 3, request: () => calls.get("empty") })).p50;
  const idle = { purge: await purgeSmall(0), get: await getting() };
  await client.purgePublisher({ path: FULL, force: true });
  await sleep(2000);
  const busy = { purge: await purgeSmall(20), get: await getting() };
  if (!(await books.findOne({ _name: bookId(COUNT - 1) }))) {
    throw new Error("The erasing ended too soon");
  }
  return [
    row("A small purge is erased while they are", busy.purge, "idle", idle.purge),
    row("Get with 64 callers meanwhile", busy.get, "idle", idle.get),
  ];
}
