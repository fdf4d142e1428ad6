/** A field that reports its value when the typing pauses, or at once when it is left. */

import type { InputHTMLAttributes } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";

const TYPING_PAUSE_MS = 400;

export type Reading = { value: string } | { problem: string };

export interface FieldProps {
  label: string;
  value: string;
  onValue(value: string): void;
  /** Tells whether the field shows something other than `value`. */
  onDraft(hasDraft: boolean): void;
}

interface Props extends FieldProps {
  attributes: InputHTMLAttributes<HTMLInputElement>;
  /** How `value` is shown, if not as it is. */
  text?: string;
  note?: string | undefined;
  read(input: HTMLInputElement): Reading;
}

export function TypedField(props: Props) {
  const { label, attributes, value, text = value, note, read, onValue, onDraft } = props;
  const [draft, setDraft] = useState<string>();
  const [problem, setProblem] = useState<string>();
  const timer = useRef<number | undefined>(undefined);
  const remarkId = useId();
  const hasDraft = draft !== undefined;
  useLayoutEffect(() => onDraft(hasDraft), [hasDraft]);
  // A value from elsewhere, such as Back, replaces what was typed.
  useLayoutEffect(() => dropDraft, [value]);

  function dropDraft(): void {
    clearTimeout(timer.current);
    setDraft(undefined);
    setProblem(undefined);
  }

  function report(input: HTMLInputElement): void {
    const reading = read(input);
    if ("problem" in reading) {
      setDraft(input.value);
      setProblem(reading.problem);
    } else {
      dropDraft();
      onValue(reading.value);
    }
  }

  function edit(input: HTMLInputElement): void {
    setDraft(input.value);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => report(input), TYPING_PAUSE_MS);
  }

  /** Half a time has the same empty value as none, so going between them fires no `input`. */
  const mayHaveChanged = (input: HTMLInputElement): boolean => hasDraft || input.validity.badInput;

  const remark = hasDraft ? problem : note;
  return (
    <div class="wide">
      <label class={hasDraft || text ? "field" : "field unset"}>
        {label}
        <input
          {...attributes}
          autocapitalize="off"
          aria-invalid={problem !== undefined}
          aria-describedby={remark && remarkId}
          value={draft ?? text}
          onInput={({ currentTarget }) => edit(currentTarget)}
          onKeyUp={({ currentTarget }) => mayHaveChanged(currentTarget) && edit(currentTarget)}
          onBlur={({ currentTarget }) => mayHaveChanged(currentTarget) && report(currentTarget)}
        />
      </label>
      {remark && (
        <p class="remark" id={remarkId} role={problem ? "alert" : undefined}>
          {remark}
        </p>
      )}
    </div>
  );
}
