/** Whether size matters: a publisher with 1,000,000 books against one with 100,000 or none. */

import { connectBookstore } from "../src/exports/client.js";
import { calls } from "./calls.js";
import { eraseTree } from "./erase.js";
import { type Load, median, randomBelow, runLoad } from "./load.js";
import { printTable, ratio } from "./report.js";
import { bookId, seed } from "./seed.js";
import { type Server, startService, withMongod } from "./servers.js";

const [SMALL, LARGE] = [100_000, 1_000_000];
const FULL = "publishers/full";
const ROUNDS = 5;

type Case = [Server, Load];

/** The median latency of each case. They take turns, and the first round only warms up. */
async function compare(name: string, baseline: Case, large: Case): Promise<string[]> {
  const [before, after]: [number[], number[]] = [[], []];
  for (let round = 0; round <= ROUNDS; round++) {
    before.push((await runLoad(...baseline)).p50);
    after.push((await runLoad(...large)).p50);
  }
  const [a, b] = [median(before.slice(1)), median(after.slice(1))];
  return [name, a.toFixed(2), b.toFixed(2), ratio(b, a)];
}

async function lastPage(server: Server, count: number): Promise<Case> {
  const client = connectBookstore(server.grpcAddress);
  const { nextPageToken } = await client.listBooks({ parent: FULL, skip: count - 100 });
  client.close();
  return [server, { seconds: 1.5, request: () => calls.listBooks(FULL, nextPageToken) }];
}

export function scale(): Promise<void> {
  return withMongod(async (uriOf) => {
    await seed(uriOf("small"), SMALL);
    await seed(uriOf("large"), LARGE);
    const small = await startService("--mongodb-uri", uriOf("small"));
    const large = await startService("--mongodb-uri", uriOf("large"));
    const roundTrips = (id: string): Case => [
      large,
      {
        callers: 1,
        count: 400,
        request: (index) => (index % 2 === 0 ? calls.delete(id) : calls.undelete(id)),
      },
    ];
    const gets = (server: Server, count: number): Case => [
      server,
      { seconds: 2, request: () => calls.getBook(`${FULL}/books/${bookId(randomBelow(count))}`) },
    ];
    printTable(
      "Median latency in ms",
      ["call", "baseline", "1,000,000 books", "ratio"],
      [
        await compare(
          "Delete and Undelete, one caller, against no books",
          roundTrips("empty"),
          roundTrips("full"),
        ),
        await compare("Get, against 100,000 books", gets(small, SMALL), gets(large, LARGE)),
        await compare(
          "The last page of a List, against 100,000 books",
          await lastPage(small, SMALL),
          await lastPage(large, LARGE),
        ),
      ],
    );
    await Promise.all([small.stop(), large.stop()]);
    await eraseTree(uriOf("large"));
  });
}
