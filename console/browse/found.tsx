/** What a search of the trash has found, each with the way to the entry that brings it back. */

import { useState } from "preact/hooks";
import type { Match } from "../../src/recovery/messages.js";
import { figure, labelOf } from "../../src/recovery/words.js";
import { capitalized, moment } from "../format.js";
import { Blank, FailureNotice, Loading } from "../shell/notices.js";
import { Path } from "../shell/path.js";
import { useSession } from "../state/session.js";
import { useLoad } from "../state/use-load.js";

export function Found({ text, onOpen }: { text: string; onOpen(path: string): void }) {
  const session = useSession();
  const [shown, setShown] = useState({ earlier: [] as Match[], page_token: "" });
  const { value, failure, isCurrent, retry } = useLoad(
    async (signal) => {
      const page = await session.server.search(text, shown.page_token, signal);
      return { ...page, results: [...shown.earlier, ...page.results] };
    },
    [shown],
  );
  const { results = [], next_page_token: page_token, stopped_early } = value ?? {};

  if (isCurrent && results.length === 0 && !page_token) {
    return (
      <div class="card">
        <Blank icon="search" title="Nothing in the trash has these words">
          <p>The search looks at each ID, name, title and description, also inside deletions.</p>
        </Blank>
      </div>
    );
  }

  const row = ({ content, entry }: Match) => (
    <li key={`${entry.path} ${content.original_path}`}>
      <div>
        <bdi class="text">{labelOf(content.resource)}</bdi>
        <Path path={content.original_path} />
        <p class="muted">
          {capitalized(session.nameOf(content.resource_type))}, deleted {moment(entry.delete_time)}
          {entry.original_path !== content.original_path && ` with ${entry.original_path}`}
        </p>
      </div>
      <button type="button" onClick={() => onOpen(entry.path)}>
        Open its entry
      </button>
    </li>
  );

  return (
    <section class="card found" aria-label="Found in the trash">
      <h2 aria-live="polite">
        {value ? `${figure(results.length)} found${page_token ? " so far" : ""}` : "Searching…"}
      </h2>
      <ul>{results.map(row)}</ul>
      {failure && <FailureNotice failure={failure} retry={retry} />}
      {value && !isCurrent && !failure && <Loading>Searching…</Loading>}
      {isCurrent && page_token && (
        <div class={stopped_early ? "callout warn" : "callout"}>
          <p>{stopped_early && "The search stopped early. "}There may be more.</p>
          <button type="button" onClick={() => setShown({ earlier: results, page_token })}>
            Search on
          </button>
        </div>
      )}
    </section>
  );
}
