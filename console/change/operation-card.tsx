/** A change while it runs, and then what came of it. */

import { useEffect, useRef, useState } from "preact/hooks";
import { deletions, figure } from "../../src/trash-client/words.js";
import type { Operation } from "../api/changes.js";
import { asFailure, type Failure } from "../api/http.js";
import { verbOf } from "../api/trash.js";
import { capitalized } from "../format.js";
import { Icon, IconButton } from "../shell/icon.js";
import { FailureNotice } from "../shell/notices.js";
import { useSession } from "../state/session.js";
import { useLoad } from "../state/use-load.js";
import { Outcome } from "./outcome.js";
import { POLL_MS } from "./preview.js";
import { Progress } from "./progress.js";

const WORDS = {
  restore: { doing: "Restoring", done: "restored", icon: "undo" },
  extend: { doing: "Extending", done: "extended", icon: "clock" },
  erase: { doing: "Erasing", done: "erased", icon: "bin" },
} as const;

interface Props {
  path: string;
  onDone(): void;
  onOpen(path: string): void;
  onDismiss(): void;
}

function account(operation: Operation) {
  const { metadata, response, done, error } = operation;
  const verb = verbOf(operation) ?? "restore";
  const words = WORDS[verb];
  const counts = response ?? metadata;
  const changed = deletions(counts[`${words.done}_count`] ?? 0);
  const left = (counts.conflict_count ?? 0) + (counts.blocked_count ?? 0);
  if (!done) {
    return { title: `${words.doing} ${deletions(metadata.total_count)}…`, icon: words.icon };
  }
  if (error) return { title: `Stopped with ${changed} ${words.done}`, icon: "alert" as const };
  const title = `${capitalized(words.done)} ${changed}`;
  if (left === 0) return { title, icon: "check" as const };
  return { title: `${title}, and left ${figure(left)} in the trash`, icon: "alert" as const };
}

export function OperationCard({ path, onDone, onOpen, onDismiss }: Props) {
  const { trash } = useSession();
  const card = useRef<HTMLElement>(null);
  const [cancelFailure, setCancelFailure] = useState<Failure>();
  const {
    value: operation,
    failure,
    retry,
  } = useLoad((signal) => trash.operation(path, signal), []);
  const { done, error, response, metadata } = operation ?? {};

  useEffect(() => card.current?.focus(), []);
  useEffect(() => {
    if (done) onDone();
    const timer = done === false ? setTimeout(retry, POLL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [operation]);

  function cancel(): void {
    setCancelFailure(undefined);
    trash.cancel(path).catch((error: unknown) => setCancelFailure(asFailure(error)));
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
      {error && metadata && (
        <p>
          {error.detail} It did not reach{" "}
          {deletions(Math.max(0, metadata.total_count - metadata.processed_count))}; start it again
          to go on.
        </p>
      )}
      {operation && verbOf(operation) === "restore" && (
        <Outcome key={done} counts={response ?? operation.metadata} onOpen={onOpen} />
      )}
      {operation && verbOf(operation) === "erase" && response?.conflicts?.[0] && (
        <Outcome counts={response} hasNoTiles onOpen={onOpen} />
      )}
      {failure && <FailureNotice failure={failure} retry={retry} />}
      {cancelFailure && !failure && !done && (
        <FailureNotice failure={cancelFailure}>It was not cancelled.</FailureNotice>
      )}
    </section>
  );
}
