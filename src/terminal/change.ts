/** The course of every change: show what it would do, ask, and then do what was shown. */

import { createInterface } from "node:readline";
import type { Entry } from "../recovery/messages.js";
import { figure } from "../recovery/words.js";
import type { Context } from "./context.js";
import { explainNoMatch, readingsOf, sayRest, summaryFacts } from "./counts.js";
import { EXIT, Failure, type WhichFlags } from "./invocation.js";
import { type Operation, perform } from "./operation.js";
import type { Column } from "./screen/table.js";
import type { Writer } from "./screen/writer.js";
import { whichOf, wordsOf } from "./which.js";

const ROWS_SHOWN = 5;

interface Work<Result, Row> {
  verb: "restore" | "extend" | "erase" | "undo";
  /** For the newest few matches. */
  columns: Column<Row>[];
  /** Such as `Restoring`. */
  label: string;
  /** The fields of the request beside its filter, and the flags that they came from. */
  request: object;
  words: string[];
  /** Undefined if the preview found nothing to change. */
  question(preview: Result): string | undefined;
  foretell(writer: Writer, preview: Result, matchCount: number): void;
  /** `pinned` picks the same rows again, and none with a later time. */
  report(writer: Writer, result: Result, pinned: WhichFlags, operation: string): void;
  leavesSome?(result: Result): boolean;
}

export async function runChange<Result, Row = Entry>(
  context: Context,
  change: Work<Result, Row>,
): Promise<number> {
  const { flags, client, ledger, out, notes } = context;
  const which = await whichOf(context);
  if (!which.filter && !flags.all) {
    throw new Failure(
      `Say what to ${change.verb}: --since, --until, --by, --type, --under, --filter or --all.`,
    );
  }
  const readings = readingsOf(context, which);
  const tally = await client.summarize(ledger, which.filter);
  const pinned = { ...which.exact, until: tally.newest ?? which.exact.until };
  // Where nothing matched, what is done in the meantime must not match either.
  const filter = tally.newest ? which.upTo(tally.newest) : "false";

  async function attempt(validate_only: boolean): Promise<{ path: string; response: Result }> {
    const body = { ...change.request, filter, as_of: tally.as_of, validate_only };
    const label = validate_only ? "Previewing" : change.label;
    const operation = await perform<Result>(context, {
      method: `${ledger.name}:${change.verb}`,
      body,
      label,
    });
    if (operation.response) return { ...operation, response: operation.response };
    if (validate_only) {
      context.interrupted.throwIfAborted();
      throw new Failure(operation.error?.detail);
    }
    const again = context.commandLine(change.verb, ...wordsOf(pinned), ...change.words);
    throw new Failure(`${whyStopped(context, operation)} To go on with the rest:`, again);
  }

  function finish(result: Result, operation?: string): number {
    const changed = operation !== undefined;
    if (flags.json) out.json({ changed, filter, summary: tally.summary, result, operation });
    return change.leavesSome?.(result) ? EXIT.somethingLeft : EXIT.done;
  }

  const answer = flags.json ? notes : out;
  const previewer = flags.dryRun ? answer : notes;
  const { response: preview } = await attempt(true);
  if (tally.total_count === 0) {
    previewer.facts(readings);
    await explainNoMatch(context, answer);
    return finish(preview);
  }
  const newest = await client.rows<Row>(ledger.name, { filter }, ROWS_SHOWN);
  previewer.facts([...readings, ...summaryFacts(context, tally)]);
  previewer.say();
  previewer.table(change.columns, newest);
  sayRest(previewer, tally.total_count, newest.length);
  previewer.say();
  change.foretell(previewer, preview, tally.total_count);
  previewer.say();

  const question = change.question(preview);
  if (flags.dryRun || !question) {
    answer.say(flags.dryRun ? "This was a dry run: nothing was changed." : "Nothing was changed.");
    return finish(preview);
  }
  if (!flags.yes && !(await confirm(context, question))) {
    context.interrupted.throwIfAborted();
    notes.say("Nothing was changed.");
    return EXIT.failed;
  }
  const { path, response } = await attempt(false);
  change.report(answer, response, pinned, path);
  return finish(response, path);
}

async function confirm({ stdin, notes, interrupted }: Context, question: string): Promise<boolean> {
  if (!stdin.isTTY || !Number.isFinite(notes.width)) {
    throw new Failure("Nothing was changed, as there is no terminal to ask in. Add --yes.");
  }
  interrupted.throwIfAborted();
  notes.ask(`${question} [y/N]`);
  const lines = createInterface({ input: stdin, signal: interrupted });
  const { value: reply } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (reply === undefined && !interrupted.aborted) notes.say();
  return /^y(es)?$/i.test(reply?.trim() ?? "");
}

function whyStopped(
  { interrupted, ledger }: Context,
  { metadata, error }: Operation<unknown>,
): string {
  const progress = `${figure(metadata.processed_count)} of ${figure(metadata.total_count)}`;
  const cause = interrupted.aborted ? "" : `${error?.detail} `;
  return `${cause}Stopped after ${progress} ${ledger.noun}s, which stay done.`;
}
