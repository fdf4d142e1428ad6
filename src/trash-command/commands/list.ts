import type { Entry } from "../../trash-client/messages.js";
import { figure } from "../../trash-client/words.js";
import { type Context, rowLimit, whichOf } from "../context.js";
import { EXIT } from "../invocation.js";
import { entryColumns, explainNoMatch, summaryFacts } from "../present.js";

/** A page at a time, so that a pipe gets a million entries in flat memory. */
export async function list(context: Context): Promise<number> {
  const { flags, client, out, notes } = context;
  const { filter, readings } = await whichOf(context);
  const summary = await client.summarize(filter);
  if (summary.total_count === 0) {
    notes.facts(readings);
    await explainNoMatch(context, notes);
    return EXIT.done;
  }
  notes.facts([...readings, ...summaryFacts(context, summary)]);
  notes.say();

  const limit = rowLimit(context);
  let isFirstPage = true;
  for await (const entries of client.pages<Entry>("trash", { filter }, limit)) {
    if (flags.json) out.json(...entries);
    else out.table(entryColumns(context), entries, isFirstPage);
    isFirstPage = false;
    await out.flushed();
    if (out.error) return EXIT.done;
  }
  const rest = summary.total_count - limit;
  if (rest > 0) notes.say(`… and ${figure(rest)} more; --limit shows them.`, "dim");
  return EXIT.done;
}
