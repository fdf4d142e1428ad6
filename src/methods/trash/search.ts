/** SearchTrash: finds one thing by its words, and the entry that brings it back. */

import type { Message } from "../../aep/fields.js";
import { MAX_RESPONSE_BYTES } from "../../aep/limits.js";
import { invalidField } from "../../aep/request-errors.js";
import type { Call, Handler } from "../../call/call.js";
import { answerPage, mostEncodedBytes } from "../../call/paging.js";
import { scan } from "../../call/read.js";
import type { Service } from "../../call/service.js";
import { isDeleted, lineageOf, trash } from "../../store/index.js";
import { entryType } from "./filter.js";
import { presentContent, presentEntry } from "./present.js";

const MAX_WORDS = 16;
const MAX_QUERY_LENGTH = 256;
/** Each slice takes its turn among the other reads. After this long, the caller may go on. */
const SEARCH_MS = 3000;
/** A match carries two resources of up to 1 MiB each. */
const MATCHES_AT_ONCE = 50;

type Found = { match: Message; position: trash.SearchPosition };

export function searchTrash(service: Service): Handler {
  const { api } = service;

  const nextSlice = (call: Call, words: string[], limit: number, at: trash.SearchPosition) =>
    scan(service, call, async (lookup, view) => {
      const reach = await lookup.reach();
      const slice = await trash.searchSlice(view, reach, api.resources, { words, limit }, at);
      const found: Found[] = [];
      for (const { node, position } of slice.matches) {
        const [entry] = await trash.loadWhole(view, lineageOf(node).filter(isDeleted).slice(-1));
        const content = presentContent(await trash.withFields(view, node));
        found.push({ match: { content, entry: entry && presentEntry(entry) }, position });
      }
      return { found, next: slice.next };
    });

  return async (call) => {
    const words = wordsOf(call.text("query"));
    const now = performance.now();
    const until = now + Math.min(SEARCH_MS, (call.deadline - now) / 2);
    let stoppedEarly = false;
    const page = await answerPage(service, call, {
      type: entryType(api),
      results: "results",
      async read({ size, after }) {
        const found: Found[] = [];
        let next: trash.SearchPosition | undefined = after
          ? JSON.parse(Buffer.from(after).toString())
          : { table: 0, after: "" };
        let bytes = 0;
        while (next && found.length < size && bytes < MAX_RESPONSE_BYTES && !stoppedEarly) {
          const limit = Math.min(size - found.length, MATCHES_AT_ONCE);
          const slice = await nextSlice(call, words, limit, next);
          found.push(...slice.found);
          bytes += mostEncodedBytes(slice.found);
          next = slice.next;
          stoppedEarly = next !== undefined && found.length < size && performance.now() > until;
        }
        const positionOf = (index: number) =>
          Buffer.from(JSON.stringify(index === found.length - 1 ? next : found[index]?.position));
        return { rows: found.map(({ match }) => match), hasMore: next !== undefined, positionOf };
      },
    });
    return { ...page, stoppedEarly };
  };
}

function wordsOf(query: string): string[] {
  const words = query.split(/\s+/).filter(Boolean);
  if (words.length === 0) throw invalidField("query", "is required");
  if (words.length > MAX_WORDS || query.length > MAX_QUERY_LENGTH) {
    throw invalidField("query", `may have ${MAX_WORDS} words and ${MAX_QUERY_LENGTH} characters`);
  }
  return words;
}
