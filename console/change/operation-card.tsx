/** A change while it runs, and then what came of it. */

import { useEffect, useRef, useState } from "preact/hooks";
import { changes, deletions, figure } from "../../src/recovery/words.js";
import { asFailure, type Failure } from "../api/http.js";
import { verbOf } from "../api/server.js";
import type { Operation } from "../api/work.js";
import { capitalized } from "../format.js";
import { Icon, IconButton } from "../shell/icon.js";
import { FailureNotice } from "../shell/notices.js";
import { useSession } from "../state/session.js";
import { useLoad } from "../state/use-load.js";
import { Outcome, UndoOutcome } from "./outcome.js";
import { POLL_MS } from "./preview.js";
import { Progress } from "./progress.js";

const WORDS = {
  restore: { doing: "Restoring", done: "restored", icon: "undo" },
  extend: { doing: "Extending", done: "extended", icon: "clock" },
  erase: { doing: "Erasing", done: "erased", icon: "bin" },
  undo: { doing: "Undoing", done: "undone", icon: "undo" },
} as const;

const rowsOf = (operation: Operation, count: number): string =>
  verbOf(operation) === "undo" ? changes(count) : deletions(count);

interface Props {
  path: string;
  onDone(): void;
  onOpen(path: string): void;
  /** Shows what it changed, in the history. */
  onShow(): void;
  onDismiss(): void;
}

function account(operation: Operation) {
  const { metadata, response, done, error } = operation;
  const verb = verbOf(operation) ?? "restore";
  const words = WORDS[verb];
  const counts = response ?? metadata;
  const changed = rowsOf(operation, counts[`${words.done}_count`] ?? 0);
  const left =
    (counts.conflict_count ?? 0) + (counts.blocked_count ?? 0) + (counts.lost_count ?? 0);
  if (!done) {
    return {
      title: `${words.doing} ${rowsOf(operation, metadata.total_count)}…`,
      icon: words.icon,
    };
  }
  if (error) return { title: `Stopped with ${changed} ${words.done}`, icon: "alert" as const };
  const title = `${verb === "undo" ? "Undid" : capitalized(words.done)} ${changed}`;
  if (left === 0) return { title, icon: "check" as const };
  const where = verb === "undo" ? "" : " in the trash";
  return { title: `${title}, and left ${figure(left)}${where}`, icon: "alert" as const };
}

export function OperationCard({ path, onDone, onOpen, onShow, onDismiss }: Props) {
  const { server } = useSession();
  const card = useRef<HTMLElement>(null);
  const [cancelFailure, setCancelFailure] = useState<Failure>();
  const {
    value: operation,
    failure,
    retry,
  } = useLoad((signal) => server.operation(path, signal), []);
  const { done, error, response, metadata } = operation ?? {};

  useEffect(() => card.current?.focus(), []);
  useEffect(() => {
    if (done) onDone();
    const timer = done === false ? setTimeout(retry, POLL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [operation]);

  function cancel(): void {
    setCancelFailure(undefined);
    server.cancel(path).catch((error: unknown) => setCancelFailure(asFailure(error)));
    card.current?.focus();
  }

  const { title, icon } = operation
    ? account(operation)
    : { title: "Your last change", icon: undefined };
  return (
    <section class="card operation" aria-label="Operation" tabindex={-1} ref={card}>
      <div class="operation-head">
        <span class={`operation-icon ${icon ?? ""}`}>{icon && <Icon name={icon} />}</span>
        <h2 aria-live="polite">{title}</h2>
        {done === false && (
          <button type="button" onClick={cancel}>
            Cancel
          </button>
        )}
        {(done || failure) && <IconButton icon="close" label="Dismiss" onClick={onDismiss} />}
      </div>
      {done === false && <Progress label="It goes on if you close this page." of={operation} />}
      {error && operation && metadata && (
        <p>
          {error.detail} It did not reach{" "}
          {rowsOf(operation, Math.max(0, metadata.total_count - metadata.processed_count))}; start
          it again to go on.
        </p>
      )}
      {operation && verbOf(operation) === "restore" && (
        <Outcome key={done} counts={response ?? operation.metadata} onOpen={onOpen} />
      )}
      {operation && verbOf(operation) === "erase" && response?.conflicts?.[0] && (
        <Outcome counts={response} hasNoTiles onOpen={onOpen} />
      )}
      {operation && verbOf(operation) === "undo" && (
        <>
          <UndoOutcome key={done} counts={response ?? operation.metadata} onOpen={onOpen} />
          <button type="button" class="link" onClick={onShow}>
            See what this undo changed, or take it back
          </button>
        </>
      )}
      {failure && <FailureNotice failure={failure} retry={retry} />}
      {cancelFailure && !failure && !done && (
        <FailureNotice failure={cancelFailure}>It was not cancelled.</FailureNotice>
      )}
    </section>
  );
}
