/** Import and export of 100,000 and 1,000,000 resources. A tenth are publishers, the rest books. */

import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { BOOK, calls } from "./calls.js";
import { runLoad } from "./load.js";
import { printTable, ratio, tenths, whole } from "./report.js";
import { isbnOf, titleOf } from "./seed.js";
import { runToEnd, startService, withFolder, withMongod } from "./servers.js";

const MANY = Number(process.env.BENCH_ROWS ?? 1_000_000);

export const transfer = (): Promise<void> =>
  withFolder((folder) => withMongod((uriOf) => measure(folder, uriOf)));

/** Children come before their parents, and no two neighbours are of one tree. */
function* linesOf(count: number): Generator<string> {
  const publishers = count / 10;
  for (let index = count - 1; index >= 0; index--) {
    const parent = `publishers/p${index % publishers}`;
    const identity = { uid: randomUUID(), create_time: "2020-01-31T14:02:00Z" };
    const line =
      index < publishers
        ? { path: parent, description: `House ${index}` }
        : {
            ...BOOK,
            path: `${parent}/books/b${index}`,
            title: titleOf(index),
            isbn: [isbnOf(index)],
          };
    yield `${JSON.stringify({ ...line, ...identity })}\n`;
  }
}

async function measure(folder: string, uriOf: (database: string) => string): Promise<void> {
  const server = await startService("--mongodb-uri", uriOf("calls"));
  const create = await runLoad(server, {
    count: 5000,
    request: (index) => calls.create(`p${index}`),
  }).then(() =>
    runLoad(server, {
      count: 45_000,
      request: (index) => calls.createBook(`publishers/p${index % 5000}`, `b${index}`),
    }),
  );
  await server.stop();

  const rows: string[][] = [];
  const file = join(folder, "lines.jsonl");
  for (const count of [MANY / 10, MANY]) {
    await pipeline(linesOf(count), createWriteStream(file));
    const database = ["--mongodb-uri", uriOf(`of-${count}`)];
    const imported = await runToEnd(["import", file, ...database]);
    const output = await open(file, "w");
    const exported = await runToEnd(["export", ...database], output.fd).finally(() =>
      output.close(),
    );
    for (const [name, { seconds, peakMiB }] of Object.entries({
      Import: imported,
      Export: exported,
    })) {
      rows.push([
        `${name} ${whole(count)}`,
        tenths(seconds),
        whole(count / seconds),
        ratio(count / seconds, create.perSecond),
        whole(peakMiB),
      ]);
    }
  }
  printTable(
    `64 callers create ${whole(create.perSecond)} books a second`,
    ["", "Seconds", "A second", "Against Create", "Peak MiB"],
    rows,
  );
}
