/** What every command works with, once the server has answered. */

import type { Description } from "../trash-client/messages.js";
import { Refusal, type TrashClient } from "./client.js";
import { Failure, type Flags, type Host, type Verb } from "./invocation.js";
import type { Writer } from "./screen/writer.js";
import { readWhich, type Which } from "./which.js";

export interface Context {
  flags: Flags;
  client: TrashClient;
  description: Description;
  /** By the database's clock, which is the one that stamps deletions. */
  now: Date;
  stdin: Host["stdin"];
  /** Standard output has the answer, and standard error what leads up to it or follows from it. */
  out: Writer;
  notes: Writer;
  /** The first Ctrl-C, which stops the work in good order, and the second, which just leaves. */
  interrupted: AbortSignal;
  abandoned: AbortSignal;
  /** The words of another `trash` command to the same server. */
  commandLine(verb: Verb, ...words: string[]): string[];
}

const ROWS_IN_TERMINAL = 20;

export const rowLimit = ({ flags, out }: Context): number =>
  flags.limit ??
  (Number.isFinite(out.width) && !flags.json ? ROWS_IN_TERMINAL : Number.POSITIVE_INFINITY);

export async function whichOf({ flags, client, description }: Context): Promise<Which> {
  const which = readWhich(flags, description);
  // Tried alone, a wrong filter gets the right position, and `a) || (b` cannot undo other flags.
  for (const filter of flags.filter ?? []) await tryFilter(client, filter);
  return which;
}

async function tryFilter(client: TrashClient, filter: string): Promise<void> {
  try {
    await client.rows("trash", { filter }, 1);
  } catch (error) {
    // Every field of the trash is compared with something in quotes.
    const isWrong = error instanceof Refusal && error.reason === "INVALID_FILTER";
    if (!isWrong || /["']/.test(filter)) throw error;
    throw new Failure(
      `${error.message} If your shell took double quotes away, use single quotes inside them: ` +
        `--filter "deleter == 'cleanup'"`,
    );
  }
}
