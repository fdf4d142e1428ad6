/** A Create with a hook that reads, and one with a unique field, in turns with a plain one. */

import { cp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { calls } from "./calls.js";
import type { Transport } from "./clients.js";
import { runLoad } from "./load.js";
import { type Server, startService, startVariant, withFolder, withMongod } from "./servers.js";
import { Turns } from "./turns.js";

const COUNT = 2000;
const PARENTS = 200;
const IMPORT = 'import "undelete/v1/options.proto";';

export const ownCode = (): Promise<void> =>
  withFolder((folder) => withMongod((uriOf) => compare(folder, uriOf)));

/** The Bookstore's protos, in which a publisher's description and a book's title are unique. */
async function writeUniqueProtos(folder: string): Promise<void> {
  await cp("proto", folder, { recursive: true });
  for (const [name, field] of Object.entries({ publisher: "description", book: "title" })) {
    const file = join(folder, `example/bookstore/v1/${name}.proto`);
    const declaration = new RegExp(`(string ${field} = \\d+)( \\[)?`);
    const unique = (_: string, start: string, options?: string) =>
      `${start} [(undelete.v1.unique) = true${options ? ", " : "]"}`;
    const text = (await readFile(file, "utf8")).replace(declaration, unique);
    const imported = text.includes(IMPORT) ? text : text.replace(/^import /m, `${IMPORT}\n$&`);
    await writeFile(file, imported);
  }
}

async function compare(folder: string, uriOf: (database: string) => string): Promise<void> {
  await writeUniqueProtos(folder);
  const plain = await startService("--mongodb-uri", uriOf("plain"));
  const variants = {
    "a hook that reads another resource": await startVariant(
      "hook",
      "--mongodb-uri",
      uriOf("hook"),
    ),
    "a unique field": await startService("--mongodb-uri", uriOf("unique"), "--proto", folder),
  };
  const servers = [plain, ...Object.values(variants)];
  for (const server of servers) {
    await runLoad(server, { count: PARENTS, request: (index) => calls.create(`p${index}`) });
  }
  const creates = {
    "a publisher": calls.create,
    "a book": (id: string, index: number) => calls.createBook(`publishers/p${index % PARENTS}`, id),
  };
  const turns = new Turns();
  let run = 0;
  for (const _ of turns.rounds()) {
    for (const transport of ["gRPC", "REST"] satisfies Transport[]) {
      for (const [what, create] of Object.entries(creates)) {
        const on = (server: Server) => () => {
          const prefix = `r${run++}`;
          const request = (index: number) => create(`${prefix}-${index}`, index);
          return runLoad(server, { transport, count: COUNT, request });
        };
        for (const [name, server] of Object.entries(variants)) {
          await turns.take(`${transport} Create ${what}, with ${name}`, on(server), on(plain));
        }
      }
    }
  }
  turns.print("64 callers", "With it", "Plain");
  await Promise.all(servers.map((server) => server.stop()));
}
