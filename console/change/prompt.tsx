/** What the previews share: the wait, the failures, and the button that starts the change. */

import type { ComponentChildren } from "preact";
import type { Operation } from "../api/work.js";
import { Dialog } from "../shell/dialog.js";
import { FailureNotice } from "../shell/notices.js";
import type { Target } from "./actions.js";
import { Progress } from "./progress.js";
import type { Proposal } from "./use-proposal.js";

export interface PromptProps {
  target: Target;
  onOpen(path: string): void;
  onStarted(operation: Operation): void;
  onClose(): void;
}

interface Props {
  title: string;
  proposal: Proposal;
  /** The words on the button. */
  action: string;
  isAllowed: boolean;
  isFinal?: boolean;
  onClose(): void;
  children: ComponentChildren;
}

export function Prompt({ title, proposal, action, isAllowed, isFinal, onClose, children }: Props) {
  const { previewed, counts, progress, isStarting, startFailure, wasOutdated } = proposal;
  const isReady = counts !== undefined && isAllowed && !isStarting;

  function submit(event: Event): void {
    event.preventDefault();
    if (isReady) proposal.confirm();
  }

  return (
    <Dialog kind="prompt" title={title} onClose={onClose}>
      <form onSubmit={submit}>
        <div class="dialog-body">
          {wasOutdated && (
            <p class="callout warn" role="alert">
              Things changed after the preview, so nothing was done. Here is a new one.
            </p>
          )}
          <fieldset disabled={isStarting}>{children}</fieldset>
          {previewed.failure && (
            <FailureNotice failure={previewed.failure} retry={previewed.retry} />
          )}
          {!counts && !previewed.failure && (
            <Progress label="Working out what would happen…" of={progress} />
          )}
          {isStarting && <Progress label="Starting…" of={progress} />}
          {startFailure && (
            <FailureNotice failure={startFailure}>
              {startFailure.isPassing && "It is safe to press the button again."}
            </FailureNotice>
          )}
        </div>
        <div class="dialog-foot">
          <p class="muted">{isStarting || startFailure ? "" : "Nothing has changed yet."}</p>
          <div class="buttons">
            <button type="button" onClick={onClose}>
              Cancel
            </button>
            <button type="submit" class={isFinal ? "danger" : "primary"} disabled={!isReady}>
              {action}
            </button>
          </div>
        </div>
      </form>
    </Dialog>
  );
}
