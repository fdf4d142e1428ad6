/** The course of every change: show what it would do, ask, and then do what was shown. */

import { createInterface } from "node:readline";
import type { Entry } from "../trash-client/messages.js";
import { figure } from "../trash-client/words.js";
import { type Context, whichOf } from "./context.js";
import { EXIT, Failure, type WhichFlags } from "./invocation.js";
import { type Operation, perform } from "./operation.js";
import { entryColumns, explainNoMatch, sayRest, summaryFacts } from "./present.js";
import type { Writer } from "./screen/writer.js";
import { readWhich, wordsOf } from "./which.js";

const ENTRIES_SHOWN = 5;

interface Change<Result> {
  verb: "restore" | "extend" | "erase";
  /** Such as `Restoring`. */
  label: string;
  /** The fields of the request beside its filter, and the flags that they came from. */
  request: object;
  words: string[];
  /** Undefined if the preview found nothing to change. */
  question(preview: Result): string | undefined;
  foretell(writer: Writer, preview: Result, matchCount: number): void;
  /** `pinned` picks the same deletions again, and none with a later time. */
  report(writer: Writer, result: Result, pinned: WhichFlags): void;
  leavesSome?(result: Result): boolean;
}

export async function runChange<Result>(context: Context, change: Change<Result>): Promise<number> {
  const { flags, client, description, out, notes } = context;
  const which = await whichOf(context);
  if (!which.filter && !flags.all) {
    throw new Failure(
      `Say what to ${change.verb}: --since, --until, --by, --type, --under, --filter or --all.`,
    );
  }
  const summary = await client.summarize(which.filter);
  const pinned = { ...which.exact, until: summary.newest_delete_time ?? which.exact.until };
  // Where nothing matched, a deletion made in the meantime must not match either.
  const filter = summary.total_count > 0 ? readWhich(pinned, description).filter : "false";

  async function attempt(validate_only: boolean): Promise<Result> {
    const body = { ...change.request, filter, as_of: summary.as_of, validate_only };
    const label = validate_only ? "Previewing" : change.label;
    const operation = await perform<Result>(context, {
      method: `trash:${change.verb}`,
      body,
      label,
    });
    if (operation.response) return operation.response;
    if (validate_only) {
      context.interrupted.throwIfAborted();
      throw new Failure(operation.error?.detail);
    }
    const again = context.commandLine(change.verb, ...wordsOf(pinned), ...change.words);
    throw new Failure(`${whyStopped(context, operation)} To go on with the rest:`, again);
  }

  function finish(result: Result, changed: boolean): number {
    if (flags.json) out.json({ changed, filter, summary, result });
    return change.leavesSome?.(result) ? EXIT.somethingLeft : EXIT.done;
  }

  const answer = flags.json ? notes : out;
  const previewer = flags.dryRun ? answer : notes;
  const preview = await attempt(true);
  if (summary.total_count === 0) {
    previewer.facts(which.readings);
    await explainNoMatch(context, answer);
    return finish(preview, false);
  }
  const newest = await client.rows<Entry>("trash", { filter }, ENTRIES_SHOWN);
  previewer.facts([...which.readings, ...summaryFacts(context, summary)]);
  previewer.say();
  previewer.table(entryColumns(context), newest);
  sayRest(previewer, summary.total_count, newest.length);
  previewer.say();
  change.foretell(previewer, preview, summary.total_count);
  previewer.say();

  const question = change.question(preview);
  if (flags.dryRun || !question) {
    answer.say(flags.dryRun ? "This was a dry run: nothing was changed." : "Nothing was changed.");
    return finish(preview, false);
  }
  if (!flags.yes && !(await confirm(context, question))) {
    context.interrupted.throwIfAborted();
    notes.say("Nothing was changed.");
    return EXIT.failed;
  }
  const result = await attempt(false);
  change.report(answer, result, pinned);
  return finish(result, true);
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

function whyStopped({ interrupted }: Context, { metadata, error }: Operation<unknown>): string {
  const progress = `${figure(metadata.processed_count)} of ${figure(metadata.total_count)}`;
  const cause = interrupted.aborted ? "" : `${error?.detail} `;
  return `${cause}Stopped after ${progress} deletions, which stay done.`;
}
