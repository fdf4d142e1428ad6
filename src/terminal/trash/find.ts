import { abbreviate, quote } from "../../aep/api-error.js";
import type { Match, SearchPage } from "../../recovery/messages.js";
import { labelOf, localTime } from "../../recovery/words.js";
import type { Context } from "../context.js";
import { rowLimit } from "../context.js";
import { singularOf } from "../counts.js";
import { EXIT } from "../invocation.js";
import type { Column } from "../screen/table.js";
import { asItIs } from "../screen/table.js";
import { commandToRestore } from "./show.js";

/** Unless it is told how many to find, a search stops after this long. */
const PATIENCE_MS = 30_000;
const PAGE_SIZE = 100;
const LONGEST_LABEL = 60;

const columnsOf = (context: Context): Column<Match>[] => [
  { title: "PATH", cell: ({ content }) => content.original_path },
  {
    title: "NAME",
    cell: ({ content }) => abbreviate(labelOf(content.resource) ?? "", LONGEST_LABEL),
    phrase: asItIs,
  },
  { title: "TYPE", cell: ({ content }) => singularOf(context, content.resource_type), spare: 3 },
  {
    title: "WENT WITH",
    cell: ({ content, entry }) =>
      entry.original_path === content.original_path ? "" : entry.original_path,
    spare: 2,
    phrase: (cell) => `went with ${cell}`,
  },
  { title: "DELETED", cell: ({ entry }) => localTime(entry.delete_time), spare: 1 },
  { title: "ENTRY", cell: ({ entry }) => entry.path, phrase: (cell) => `in ${cell}` },
];

export async function find(context: Context): Promise<number> {
  const { flags, client, out, notes } = context;
  const query = (flags.paths ?? []).join(" ");
  const limit = rowLimit(context);
  const until = flags.limit ? Number.POSITIVE_INFINITY : performance.now() + PATIENCE_MS;
  let first: Match | undefined;
  let count = 0;
  let page_token = "";
  do {
    notes.status("Searching…");
    const max_page_size = String(Math.min(limit - count, PAGE_SIZE));
    const { results, next_page_token = "" } = await client
      .call<SearchPage>("trash:search", { query: { query, max_page_size, page_token } })
      .finally(() => notes.clearStatus());
    if (flags.json) out.json(...results);
    else out.table(columnsOf(context), results, count === 0);
    await out.flushed();
    first ??= results[0];
    count += results.length;
    page_token = next_page_token;
  } while (page_token && count < limit && performance.now() < until && !out.error);

  if (page_token && count < limit) {
    notes.say(
      "The search stopped early, and there may be more. With --limit it goes on.",
      "yellow",
    );
  } else if (page_token) notes.say("There may be more; --limit shows them.", "dim");
  else if (!first)
    notes.say(`Nothing in the trash has ${quote(query)} in its ID, name, title or description.`);
  if (!first) return EXIT.done;
  notes.say();
  notes.say(`To bring ${first.content.original_path} back:`);
  notes.command(await commandToRestore(context, first.entry));
  return EXIT.done;
}
