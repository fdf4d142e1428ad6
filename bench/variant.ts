/** The Bookstore's command, with the code of its own that BENCH_VARIANT names. */

import { bookstore } from "../src/bookstore/definition.js";
import type { ApiCode, Write } from "../src/call/definition.js";
import { runCommand } from "../src/server/command/program.js";

/** One of 200 publishers, and the same one if the hook is run again. */
const beforeWrite = ({ after, tx }: Write) =>
  tx.get(`publishers/p${(Number(/\d+$/.exec(String(after?.path))) * 7) % 200}`);

const VARIANTS: Record<string, ApiCode> = {
  hook: { rules: { publisher: { beforeWrite }, book: { ...bookstore.rules?.book, beforeWrite } } },
  listener: { listeners: { async idle() {} } },
  deaf: { listeners: { idle: () => new Promise(() => {}) } },
};

await runCommand({ ...bookstore, ...VARIANTS[process.env.BENCH_VARIANT ?? ""] });
