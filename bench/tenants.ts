/** A tenant with 100 deletions among 1,000,000 of others, against the same tenant alone. */

import { BOOK } from "./calls.js";
import { type Issuer, newIssuer } from "./issuer.js";
import { median, timeOf } from "./load.js";
import { printTable, ratio, tenths, whole } from "./report.js";
import { seedTrash } from "./seed.js";
import { type Server, startService, withFolder, withMongod } from "./servers.js";

const MANY = Number(process.env.BENCH_ROWS ?? 1_000_000);
/** Half are deleted. Each has a live edition, and those of every other one have a deleted one too. */
const BOOKS = 100;

/** Each path, with how many results or deletions its answer must have. */
const READS = {
  "A page of the trash": ["trash", 50],
  "The summary": ["trash:summarize", 100],
  "Books across -": ["publishers/-/books", 50],
  "Editions across -": ["publishers/-/books/-/editions", 50],
  "Book revisions across -": ["publishers/-/books/-/revisions", 50],
  "Deleted books across -": ["publishers/-/deleted-books", 50],
  "Deleted editions across -": ["publishers/-/books/-/deleted-editions", 25],
} as const;

type Answer = { results?: unknown[]; total_count?: number };
type Send = (method: string, path: string, body?: object) => Promise<Answer>;

const sender =
  ({ httpUrl }: Server, token: string): Send =>
  async (method, path, body) => {
    const headers = { authorization: `Bearer ${token}` };
    const init = { method, headers, body: JSON.stringify(body) };
    const response = await fetch(`${httpUrl}/${path}`, init);
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${text}`);
    return JSON.parse(text || "{}");
  };

async function settle(server: Server, issuer: Issuer): Promise<Send> {
  await sender(server, await issuer.token("operator"))("POST", "publishers?id=own", {});
  const send = sender(server, await issuer.token("editor", "own"));
  for (let index = 0; index < BOOKS; index++) {
    const book = `publishers/own/books/b${index}`;
    await send("POST", `publishers/own/books?id=b${index}`, BOOK);
    await send("POST", `${book}/editions?id=kept`, { display_name: "First" });
    if (index % 2 === 0) {
      await send("POST", `${book}/editions?id=lost`, { display_name: "Second" });
      await send("DELETE", `${book}/editions/lost`);
    }
    if (index >= BOOKS / 2) await send("DELETE", `${book}?force=true`);
  }
  return send;
}

export const tenants = (): Promise<void> =>
  withFolder((folder) => withMongod((uriOf) => compare(folder, uriOf)));

async function compare(folder: string, uriOf: (database: string) => string): Promise<void> {
  const issuer = await newIssuer(folder);
  await (await seedTrash(uriOf("crowd"), MANY, MANY)).close();
  const start = (database: string) =>
    startService("--mongodb-uri", uriOf(database), ...issuer.flags);
  const servers = [await start("alone"), await start("crowd")];
  const senders = await Promise.all(servers.map((server) => settle(server, issuer)));
  const rows: string[][] = [];
  for (const [name, [path, expected]] of Object.entries(READS)) {
    const times = senders.map((): number[] => []);
    for (let round = 0; round < 5; round++) {
      for (const [index, send] of senders.entries()) {
        const read = async () => {
          const { results, total_count = results?.length } = await send("GET", path);
          if (total_count !== expected) throw new Error(`${path} has ${total_count}`);
        };
        times[index]?.push(await timeOf(read, 9));
      }
    }
    const [alone = 0, crowded = 0] = times.map(median);
    rows.push([name, tenths(alone), tenths(crowded), ratio(crowded, alone)]);
  }
  const crowd = `Among ${whole(MANY)} deletions and as many live rows`;
  printTable("A tenant's reads, median ms", ["", "Alone", crowd, "Ratio"], rows);
  await Promise.all(servers.map((server) => server.stop()));
}
