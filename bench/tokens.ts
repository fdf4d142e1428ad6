/** Get and Delete with 1,000 RS256 tokens in use, in turns with a server that asks for none. */

import { calls, type Request } from "./calls.js";
import type { Transport } from "./clients.js";
import { newIssuer } from "./issuer.js";
import { type Load, randomBelow, runLoad } from "./load.js";
import { startService, withFolder, withMongod } from "./servers.js";
import { Turns } from "./turns.js";

const TOKENS = 1000;
const COUNT = 2000;

export const tokens = (): Promise<void> =>
  withFolder((folder) => withMongod((uriOf) => compare(folder, uriOf)));

async function compare(folder: string, uriOf: (database: string) => string): Promise<void> {
  const issuer = await newIssuer(folder);
  const sign = (org: (index: number) => string | undefined) =>
    Promise.all(Array.from({ length: TOKENS }, (_, n) => issuer.token(`user-${n}`, org(n))));
  const operators = await sign(() => undefined);
  const tenants = await sign((index) => `t${index}`);
  const guarded = await startService("--mongodb-uri", uriOf("guarded"), ...issuer.flags);
  const open = await startService("--mongodb-uri", uriOf("open"));

  /** The same load for each server, but that the open one is sent no token. */
  const both = (holders: string[], { request, ...load }: Load, pick = (index: number) => index) => {
    const signed = (index: number): Request => ({
      ...request(index),
      token: holders[index % TOKENS],
    });
    return [
      () => runLoad(guarded, { ...load, request: (index) => signed(pick(index)) }),
      () => runLoad(open, { ...load, request: (index) => request(pick(index)) }),
    ] as const;
  };
  const prepare = async (holders: string[], load: Load) => {
    for (const run of both(holders, load)) await run();
  };

  await prepare(operators, { count: TOKENS, request: (index) => calls.create(`t${index}`) });
  const turns = new Turns();
  for (const round of turns.rounds()) {
    for (const transport of ["gRPC", "REST"] satisfies Transport[]) {
      const id = (index: number) => `${transport.toLowerCase()}-${round}-${index}`;
      const parent = (index: number) => `publishers/t${index % TOKENS}`;
      const book = (index: number) => `${parent(index)}/books/${id(index)}`;
      const cases = [
        {
          name: "a publisher, by an operator",
          holders: operators,
          create: (index: number) => calls.create(id(index)),
          get: (index: number) => calls.get(id(index)),
          remove: (index: number) => calls.delete(id(index)),
        },
        {
          name: "a book, by its tenant",
          holders: tenants,
          create: (index: number) => calls.createBook(parent(index), id(index)),
          get: (index: number) => calls.getBook(book(index)),
          remove: (index: number) => calls.deleteBook(book(index)),
        },
      ];
      for (const { name, holders, create, get, remove } of cases) {
        await prepare(holders, { count: COUNT, request: create });
        const reads = both(holders, { transport, seconds: 1, request: get }, () =>
          randomBelow(COUNT),
        );
        await turns.take(`${transport} Get ${name}`, ...reads);
        const deletes = both(holders, { transport, count: COUNT, request: remove });
        await turns.take(`${transport} Delete ${name}`, ...deletes);
      }
    }
  }
  turns.print("64 callers", "With tokens", "Without");
  await Promise.all([guarded.stop(), open.stop()]);
}
