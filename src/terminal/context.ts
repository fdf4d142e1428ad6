/** What every command works with, once the server has answered. */

import type { Ledger } from "../recovery/ledger.js";
import type { Description, HistoryDescription } from "../recovery/messages.js";
import type { Client } from "./client.js";
import type { Flags, Host, Verb } from "./invocation.js";
import type { Writer } from "./screen/writer.js";

export interface Context {
  flags: Flags;
  client: Client;
  /** What the command picks from. */
  ledger: Ledger;
  /** With the types of that ledger. */
  description: Description;
  /** For the commands of the history. */
  history?: HistoryDescription | undefined;
  /** By the database's clock, which is the one that stamps deletions. */
  now: Date;
  stdin: Host["stdin"];
  /** Standard output has the answer, and standard error what leads up to it or follows from it. */
  out: Writer;
  notes: Writer;
  /** The first Ctrl-C, which stops the work in good order, and the second, which just leaves. */
  interrupted: AbortSignal;
  abandoned: AbortSignal;
  /** The words of another command to the same server. */
  commandLine(verb: Verb, ...words: string[]): string[];
}

const ROWS_IN_TERMINAL = 20;

export const rowLimit = ({ flags, out }: Context): number =>
  flags.limit ??
  (Number.isFinite(out.width) && !flags.json ? ROWS_IN_TERMINAL : Number.POSITIVE_INFINITY);
