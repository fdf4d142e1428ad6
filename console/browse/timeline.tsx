/** Deletions or changes over time. Dragging picks a span; the keyboard has the two fields for that. */

import type { TargetedPointerEvent } from "preact";
import { useState } from "preact/hooks";
import type { Tally } from "../../src/recovery/ledger.js";
import { counted, figure } from "../../src/recovery/words.js";
import { capitalized, DAY, day, duration, MINUTE, minute, period, second } from "../format.js";
import { Icon } from "../shell/icon.js";
import { burstOf, joined, type Span, spansOf } from "./spans.js";

/** Where the axis has its labels, as shares of its width. */
const TICKS = [0, 0.25, 0.5, 0.75, 1];
/** In percent. One deletion has to show beside a million. */
const LOWEST_BAR = 3;

function tickLabel(time: number, step: number): string {
  if (step >= DAY) return day(time);
  return step >= MINUTE ? `${day(time)}, ${minute(time)}` : second(time);
}

interface Props {
  noun: string;
  summary: Tally;
  onPick(span: Span): void;
}

export function Timeline({ noun, summary, onPick }: Props) {
  const kinds = new Map(summary.by_time.map((one) => [Date.parse(one.start_time), one.by_kind]));
  const spans = spansOf(summary);
  const [anchor, setAnchor] = useState<number>();
  const [pointed, setPointed] = useState<number>();
  const burst = burstOf(spans);
  const peak = Math.max(...spans.map(({ count }) => count));
  const whole = joined(spans, 0, spans.length);
  const step = (whole.end - whole.start) / spans.length;
  const marked = pointed === undefined ? undefined : joined(spans, anchor ?? pointed, pointed);
  const percent = (milliseconds: number) => `${(100 * milliseconds) / (whole.end - whole.start)}%`;

  function indexAt({ currentTarget, clientX }: TargetedPointerEvent<SVGSVGElement>): number {
    const { left, width } = currentTarget.getBoundingClientRect();
    const index = Math.floor(((clientX - left) / width) * spans.length);
    return Math.min(Math.max(index, 0), spans.length - 1);
  }

  function press(event: TargetedPointerEvent<SVGSVGElement>): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setAnchor(indexAt(event));
    setPointed(indexAt(event));
  }

  function release(event: TargetedPointerEvent<SVGSVGElement>): void {
    const picked = anchor === undefined ? undefined : joined(spans, anchor, indexAt(event));
    if (picked?.count) onPick(picked);
    leave();
  }

  function leave(): void {
    setAnchor(undefined);
    setPointed(undefined);
  }

  /** A bar of the history is a stack of its kinds. */
  function bar({ start, count: total }: Span) {
    const scale = Math.max(LOWEST_BAR, (100 * total) / peak) / total;
    const isBurst = burst && start >= burst.start && start < burst.end;
    let top = 100;
    return (kinds.get(start) ?? [{ count: total }]).map(({ kind, count = 0 }) => {
      top -= count * scale;
      return (
        <rect
          key={`${start} ${kind}`}
          class={isBurst && !kind ? "bar burst" : "bar"}
          data-kind={kind}
          x={percent(start - whole.start + 0.1 * step)}
          y={`${top}%`}
          width={percent(0.8 * step)}
          height={`${count * scale}%`}
          rx={kind ? 0 : 1.5}
        />
      );
    });
  }

  return (
    <div class="timeline">
      <p class="timeline-legend">
        <span>{`Up to ${figure(peak)} in ${duration(step)}`}</span>
        <span class={marked && "reading"}>
          {marked
            ? `${counted(marked.count, noun)} · ${period(marked.start, marked.end)}`
            : "Drag to pick a span of time"}
        </span>
      </p>
      <svg
        role="img"
        aria-label={`${capitalized(noun)}s from ${period(whole.start, whole.end)}`}
        onPointerDown={press}
        onPointerMove={(event) => setPointed(indexAt(event))}
        onPointerUp={release}
        onPointerLeave={leave}
        onPointerCancel={leave}
      >
        {marked && (
          <rect
            class="brush"
            x={percent(marked.start - whole.start)}
            width={percent(marked.end - marked.start)}
            height="100%"
          />
        )}
        {spans.filter(({ count }) => count > 0).map(bar)}
      </svg>
      <p class="timeline-axis" aria-hidden="true">
        {TICKS.map((share) => (
          <span key={share}>
            {tickLabel(whole.start + share * (whole.end - whole.start), step)}
          </span>
        ))}
      </p>
      {burst && (
        <div class="callout warn">
          <Icon name="burst" />
          <p>
            <strong>A burst of {counted(burst.count, noun)}</strong> ·{" "}
            {period(burst.start, burst.end)}
          </p>
          <button type="button" onClick={() => onPick(burst)}>
            Zoom in on it
          </button>
        </div>
      )}
    </div>
  );
}
