/** Lists a ledger a page at a time, so that a pipe gets a million rows in flat memory. */

import { figure } from "../recovery/words.js";
import type { Context } from "./context.js";
import { rowLimit } from "./context.js";
import { explainNoMatch, readingsOf, summaryFacts } from "./counts.js";
import { EXIT } from "./invocation.js";
import { whichOf } from "./which.js";

export async function runListing<Row extends object>(
  context: Context,
  print: (rows: Row[], isFirstPage: boolean) => void,
): Promise<number> {
  const { flags, client, ledger, out, notes } = context;
  const which = await whichOf(context);
  const { filter } = which;
  const readings = readingsOf(context, which);
  const tally = await client.summarize(ledger, filter);
  if (tally.total_count === 0) {
    notes.facts(readings);
    await explainNoMatch(context, notes);
    return EXIT.done;
  }
  notes.facts([...readings, ...summaryFacts(context, tally)]);
  notes.say();

  const limit = rowLimit(context);
  let isFirstPage = true;
  for await (const rows of client.pages<Row>(ledger.name, { filter }, limit)) {
    if (flags.json) out.json(...rows);
    else print(rows, isFirstPage);
    isFirstPage = false;
    await out.flushed();
    if (out.error) return EXIT.done;
  }
  const rest = tally.total_count - limit;
  if (rest > 0) notes.say(`… and ${figure(rest)} more; --limit shows them.`, "dim");
  return EXIT.done;
}
