/** A modal dialog. The browser keeps the focus inside it, and closes it on Escape. */

import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "./icon.js";

interface Props {
  title: ComponentChildren;
  kind: "prompt" | "drawer";
  onClose(): void;
  children: ComponentChildren;
}

export function Dialog({ title, kind, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closed before it is removed, it gives the focus back to whatever opened it.
    return () => element?.close();
  }, []);

  return (
    <dialog ref={dialog} class={kind} aria-labelledby={titleId} onCancel={onClose}>
      <div class="dialog-head">
        <h2 id={titleId}>{title}</h2>
        <IconButton icon="close" label="Close" onClick={onClose} />
      </div>
      {children}
    </dialog>
  );
}
