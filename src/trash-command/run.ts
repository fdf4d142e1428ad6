/** Runs one `trash` command, and gives its exit code. */

import type { Description } from "../trash-client/messages.js";
import { TrashClient } from "./client.js";
import { erase } from "./commands/erase.js";
import { extend } from "./commands/extend.js";
import { list } from "./commands/list.js";
import { restore } from "./commands/restore.js";
import { show } from "./commands/show.js";
import type { Context } from "./context.js";
import { EXIT, Failure, type Host, type Invocation } from "./invocation.js";
import { Writer } from "./screen/writer.js";

const COMMANDS = { list, show, restore, extend, erase };
const FIRST_ANSWER_MS = 30_000;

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
  { name, tokenVariable, flags }: Invocation,
  { env, stdin }: Host,
  signal: AbortSignal,
): Promise<Omit<Context, "out" | "notes" | "interrupted" | "abandoned">> {
  const { server } = flags;
  const client = new TrashClient({ server, token: env[tokenVariable], tokenVariable, signal });
  const description = await client.call<Description>("trash:describe", {
    timeoutMs: FIRST_ANSWER_MS,
  });
  if (!description.resource_types) throw new Failure(`${server} serves no trash. Check --server.`);
  const where = flags.isServerTyped ? ["--server", server] : [];
  return {
    flags,
    client,
    description,
    now: new Date(description.read_time),
    stdin,
    commandLine: (verb, ...words) => [name, "trash", verb, ...words, ...where],
  };
}
