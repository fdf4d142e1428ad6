/** The total, the timeline and the fields that narrow both. */

import { useState } from "preact/hooks";
import type { Summary } from "../../src/trash-client/messages.js";
import { deletions } from "../../src/trash-client/words.js";
import { type Choice, filterOf } from "../api/filter.js";
import { IconButton } from "../shell/icon.js";
import { useSession } from "../state/session.js";
import { NO_CHOICE } from "../state/use-address.js";
import type { Loaded } from "../state/use-load.js";
import { Filters } from "./filters.js";
import type { Span } from "./spans.js";
import { Timeline } from "./timeline.js";

interface Props {
  choice: Choice;
  summary: Loaded<Summary>;
  isTyping: boolean;
  onChoose(change: Choice): void;
  onTyping(isTyping: boolean): void;
  onRefresh(): void;
}

export function Overview({ choice, summary, onChoose, isTyping, onTyping, onRefresh }: Props) {
  const session = useSession();
  const { value, isCurrent, failure } = summary;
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

  function headline(): string {
    if (!value || !isCurrent) return failure ? "Not counted" : "Counting…";
    const matches = value.total_count === 1 ? "matches" : "match";
    return `${deletions(value.total_count)} ${isNarrowed ? matches : "in the trash"}`;
  }

  return (
    <section class="card overview" aria-label="Overview">
      <div class="overview-head">
        <div>
          <h2 aria-live="polite">{headline()}</h2>
          <p class={isCurrent ? "muted" : "muted stale"} inert={!isCurrent}>
            {value?.by_type.map((one) => session.countOf(one.resource_type, one.count)).join(" · ")}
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
          <Timeline summary={value} onPick={pick} />
        </div>
      )}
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
