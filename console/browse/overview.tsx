/** The total, the timeline and the fields that narrow both. */

import { useState } from "preact/hooks";
import type { Tally } from "../../src/recovery/ledger.js";
import { HISTORY } from "../../src/recovery/ledger.js";
import { counted, countOfKind } from "../../src/recovery/words.js";
import { type Choice, filterOf, ledgerOf } from "../api/filter.js";
import { Beginning } from "../history/absence.js";
import { IconButton } from "../shell/icon.js";
import { useSession } from "../state/session.js";
import { NO_CHOICE } from "../state/use-address.js";
import type { Loaded } from "../state/use-load.js";
import { Filters } from "./filters.js";
import type { Span } from "./spans.js";
import { Timeline } from "./timeline.js";

interface Props {
  choice: Choice;
  summary: Loaded<Tally>;
  isTyping: boolean;
  onChoose(change: Choice): void;
  onTyping(isTyping: boolean): void;
  onRefresh(): void;
}

export function Overview({ choice, summary, onChoose, isTyping, onTyping, onRefresh }: Props) {
  const session = useSession();
  const { value, isCurrent, failure } = summary;
  const ledger = ledgerOf(choice);
  const isNarrowed = filterOf(choice) !== "";
  const [clearings, setClearings] = useState(0);

  /** The fields are made anew, since half a time is in no value that could be reset. */
  function clear(): void {
    setClearings(clearings + 1);
    onChoose(NO_CHOICE);
  }

  /** A span at the edge may reach past the choice, where its bar has counted nothing. */
  function pick({ start, end }: Span): void {
    const since = Math.max(start, Date.parse(choice.since ?? "") || start);
    const until = Math.min(end, Date.parse(choice.until ?? "") || end);
    onChoose({ since: new Date(since).toISOString(), until: new Date(until).toISOString() });
  }

  const typesOf = ({ by_type }: Tally) =>
    by_type.map((one) => session.countOf(one.resource_type, one.count)).join(" · ");

  /** They are the timeline's legend too. */
  const kindsOf = ({ by_kind }: Tally) =>
    by_kind.map(({ kind, count }) => (
      <span key={kind} class="kind" data-kind={kind}>
        {countOfKind(kind, count)}
      </span>
    ));

  function headline(): string {
    if (!value || !isCurrent) return failure ? "Not counted" : "Counting…";
    const matches = value.total_count === 1 ? "matches" : "match";
    return `${counted(value.total_count, ledger.noun)} ${isNarrowed ? matches : `in the ${ledger.name}`}`;
  }

  return (
    <section class="card overview" aria-label="Overview">
      <div class="overview-head">
        <div>
          <h2 aria-live="polite">{headline()}</h2>
          <p class={isCurrent ? "muted" : "muted stale"} inert={!isCurrent}>
            {value && (ledger === HISTORY ? kindsOf(value) : typesOf(value))}
          </p>
        </div>
        {(isNarrowed || isTyping) && (
          <button type="button" onClick={clear}>
            Clear filters
          </button>
        )}
        <IconButton icon="refresh" label="Refresh" onClick={onRefresh} />
      </div>
      {!value && !failure && <div class="timeline-placeholder" />}
      {value && value.total_count > 0 && (
        <div class={isCurrent ? undefined : "stale"} inert={!isCurrent}>
          <Timeline noun={ledger.noun} summary={value} onPick={pick} />
        </div>
      )}
      {ledger === HISTORY && <Beginning choice={choice} />}
      <Filters
        key={clearings}
        choice={choice}
        summary={value}
        onChoose={onChoose}
        onTyping={onTyping}
      />
    </section>
  );
}
