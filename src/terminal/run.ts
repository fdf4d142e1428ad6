/** Runs one recovery command, and gives its exit code. */

import { HISTORY, TRASH } from "../recovery/ledger.js";
import type { Description, HistoryDescription } from "../recovery/messages.js";
import { Client } from "./client.js";
import type { Context } from "./context.js";
import { history } from "./history/list.js";
import { undo } from "./history/undo.js";
import type { Verb } from "./invocation.js";
import { EXIT, Failure, type Host, type Invocation } from "./invocation.js";
import { Writer } from "./screen/writer.js";
import { erase } from "./trash/erase.js";
import { extend } from "./trash/extend.js";
import { find } from "./trash/find.js";
import { list } from "./trash/list.js";
import { restore } from "./trash/restore.js";
import { show } from "./trash/show.js";

const COMMANDS = { list, show, find, restore, extend, erase, history, undo };
const FIRST_ANSWER_MS = 30_000;

const isOfHistory = (verb: Verb): boolean => verb === "history" || verb === "undo";

export async function run(invocation: Invocation, host: Host): Promise<number> {
  const out = new Writer(host.stdout, host.env);
  const notes = new Writer(host.stderr, host.env);
  const first = new AbortController();
  const second = new AbortController();
  function interrupt(): void {
    // The terminal has echoed ^C, and left the cursor after it.
    if (notes.canRedraw) notes.say();
    if (first.signal.aborted) second.abort();
    else first.abort();
  }
  host.on("SIGINT", interrupt);
  try {
    const signals = { interrupted: first.signal, abandoned: second.signal };
    const context = { ...(await connect(invocation, host, first.signal)), ...signals, out, notes };
    const code = await COMMANDS[invocation.verb](context);
    await out.flushed();
    // A reader that leaves, as `head` does, has had all that it wanted.
    if (!out.error || out.error.code === "EPIPE") return code;
    throw new Failure(`Cannot write the output: ${out.error.message}.`);
  } catch (error) {
    const isInterrupted = first.signal.aborted;
    if (error instanceof Failure) {
      notes.say(isInterrupted ? error.message : `error: ${error.message}`, "red");
      if (error.remedy) notes.command(error.remedy);
    } else if (isInterrupted) {
      notes.say("Interrupted. Nothing was changed.");
    } else {
      throw error;
    }
    return isInterrupted ? EXIT.interrupted : EXIT.failed;
  } finally {
    host.off("SIGINT", interrupt);
  }
}

async function connect(
  { name, tokenVariable, verb, flags }: Invocation,
  { env, stdin }: Host,
  signal: AbortSignal,
): Promise<Omit<Context, "out" | "notes" | "interrupted" | "abandoned">> {
  const { server } = flags;
  const client = new Client({ server, token: env[tokenVariable], tokenVariable, signal });
  const description = await client.call<Description>("trash:describe", {
    timeoutMs: FIRST_ANSWER_MS,
  });
  if (!description.resource_types) throw new Failure(`${server} serves no trash. Check --server.`);
  const history = isOfHistory(verb)
    ? await client.call<HistoryDescription>("history:describe")
    : undefined;
  const where = flags.isServerTyped ? ["--server", server] : [];
  return {
    flags,
    client,
    ledger: history ? HISTORY : TRASH,
    description: { ...description, ...history },
    history,
    now: new Date(description.read_time),
    stdin,
    commandLine: (next, ...words) => [
      name,
      ...(isOfHistory(next) ? [] : ["trash"]),
      next,
      ...words,
      ...where,
    ],
  };
}
