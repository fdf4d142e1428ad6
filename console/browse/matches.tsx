/** The deletions or changes that match, a page at a time, and what can be done with them. */

import { useRef, useState } from "preact/hooks";
import type { Tally } from "../../src/recovery/ledger.js";
import { HISTORY } from "../../src/recovery/ledger.js";
import type { Change, Entry } from "../../src/recovery/messages.js";
import { figure } from "../../src/recovery/words.js";
import { atPaths, type Choice, filterOf, ledgerOf, MAX_SELECTED, pinned } from "../api/filter.js";
import { PAGE_SIZE } from "../api/server.js";
import { Actions, type Intent } from "../change/actions.js";
import { capitalized, ZONE } from "../format.js";
import { ChangeTable } from "../history/change-table.js";
import { FailureNotice, Loading } from "../shell/notices.js";
import { useSession } from "../state/session.js";
import { useLoad } from "../state/use-load.js";
import { NoMatches } from "./no-matches.js";
import { EntryTable } from "./table.js";

interface Props {
  choice: Choice;
  /** Undefined until these very matches are counted. */
  summary: Tally | undefined;
  /** Whether a field shows something that is not yet part of the choice. */
  isTyping: boolean;
  /** Whether the page already says that the server failed. */
  hasNotice: boolean;
  onChoose(change: Choice): void;
  onOpen(path: string): void;
  onIntent(intent: Intent): void;
}

/** It is made anew for each choice, so no selection or page outlasts what it was made in. */
export function Matches(props: Props) {
  const { choice, summary, isTyping, hasNotice, onChoose, onOpen, onIntent } = props;
  const { server } = useSession();
  const filter = filterOf(choice);
  const ledger = ledgerOf(choice);
  const rows = `${ledger.noun}s`;
  const section = useRef<HTMLElement>(null);
  const [tokens, setTokens] = useState<string[]>([]);
  const [selected, setSelected] = useState<ReadonlySet<string>>(new Set());
  const page = useLoad(
    (signal) =>
      server.list<Entry & Change>(ledger, { filter, page_token: tokens.at(-1) ?? "" }, signal),
    [tokens],
  );
  const { results = [], next_page_token: next } = page.value ?? {};
  const Table = ledger === HISTORY ? ChangeTable : EntryTable;
  // To undo the whole history would put everything into the trash, which nobody means.
  const mustNarrow = ledger === HISTORY && filter === "";
  const first = tokens.length * PAGE_SIZE + 1;

  function select(paths: string[], isSelected: boolean): void {
    const others = [...selected].filter((path) => !paths.includes(path));
    setSelected(new Set(isSelected ? [...others, ...paths] : others));
  }

  function turnTo(nextTokens: string[]): void {
    if (!page.isCurrent) return;
    setTokens(nextTokens);
    section.current?.scrollIntoView({ block: "start" });
  }

  function target() {
    if (selected.size > MAX_SELECTED) return undefined;
    if (selected.size > 0) return { which: atPaths(selected), count: selected.size };
    if (isTyping || !summary?.total_count || mustNarrow) return undefined;
    return { which: pinned(choice, summary), count: summary.total_count };
  }

  const notice = page.failure && !hasNotice && (
    <FailureNotice failure={page.failure} retry={page.retry} />
  );
  if (!page.value) return page.failure ? notice : <Loading>Loading the {rows}…</Loading>;
  if (results.length === 0 && tokens.length === 0) {
    return <NoMatches choice={choice} onChoose={onChoose} />;
  }

  const all = summary && !mustNarrow ? `all ${figure(summary.total_count)}` : "all";
  const order = mustNarrow ? "To undo, select or filter" : "Newest first";
  return (
    <section class="card matches" aria-label={capitalized(rows)} ref={section}>
      <div class="toolbar">
        <p aria-live="polite">
          {selected.size > 0 ? (
            <strong>{figure(selected.size)} selected</strong>
          ) : (
            <span class="muted">
              {order} · times in {ZONE}
            </span>
          )}
          {selected.size > 0 && (
            <button type="button" class="link" onClick={() => setSelected(new Set())}>
              Clear selection
            </button>
          )}
        </p>
        <Actions
          ledger={ledger}
          target={target()}
          label={selected.size > 0 ? `${figure(selected.size)} selected` : all}
          onIntent={onIntent}
        />
        {selected.size > MAX_SELECTED && (
          <p class="callout warn" role="alert">
            One change takes at most {MAX_SELECTED} selected {rows}. Select fewer, or clear the
            selection and narrow the filters: all that match can be changed at once.
          </p>
        )}
      </div>
      <div class={page.isCurrent ? undefined : "stale"} inert={!page.isCurrent}>
        <Table rows={results} selected={selected} onSelect={select} onOpen={onOpen} />
      </div>
      {notice}
      <nav class="pager" aria-label="Pages">
        <p class="muted" aria-live="polite">
          {page.isCurrent && `${figure(first)}–${figure(first + results.length - 1)}`}
          {page.isCurrent && summary && ` of ${figure(summary.total_count)}`}
        </p>
        <button type="button" disabled={first === 1} onClick={() => turnTo(tokens.slice(0, -1))}>
          Newer
        </button>
        <button type="button" disabled={!next} onClick={() => next && turnTo([...tokens, next])}>
          Older
        </button>
      </nav>
    </section>
  );
}
