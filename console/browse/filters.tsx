/** The fields that narrow the trash. */

import { useEffect, useRef, useState } from "preact/hooks";
import type { Summary } from "../../src/trash-client/messages.js";
import { figure, localTime } from "../../src/trash-client/words.js";
import type { Choice } from "../api/filter.js";
import { capitalized } from "../format.js";
import { useSession } from "../state/session.js";

const TYPING_PAUSE_MS = 400;

interface Props {
  choice: Choice;
  summary: Summary | undefined;
  onChoose(change: Choice): void;
}

export function Filters({ choice, summary, onChoose }: Props) {
  const session = useSession();
  const types = session.description.resource_types;
  const deleters = new Map(summary?.by_deleter.map(({ deleter, count }) => [deleter, count]));
  if (choice.by !== undefined && !deleters.has(choice.by)) deleters.set(choice.by, 0);

  function timeField(label: string, name: "since" | "until") {
    const time = choice[name] ?? "";
    return (
      <TypedField
        label={label}
        type="datetime-local"
        value={Number.isNaN(Date.parse(time)) ? "" : localTime(time).replace(" ", "T")}
        onValue={(text) => onChoose({ [name]: text ? new Date(text).toISOString() : undefined })}
      />
    );
  }

  return (
    <search class="filters">
      {timeField("Deleted since", "since")}
      {timeField("Until", "until")}
      <Menu
        label="Type"
        any="Any type"
        value={choice.type}
        options={types.map(({ resource_type: type }) => [
          type,
          capitalized(session.nameOf(type, "plural")),
        ])}
        onValue={(type) => onChoose({ type })}
      />
      <Menu
        label="Deleted by"
        any="Anyone"
        value={choice.by}
        options={[...deleters].map(([by, count]) => [by, `${by || "No token"} (${figure(count)})`])}
        onValue={(by) => onChoose({ by })}
      />
      <TypedField
        label="At or under path"
        type="text"
        placeholder={`such as ${types[0]?.pattern.split("/")[0]}/acme`}
        value={choice.under ?? ""}
        onValue={(text) => onChoose({ under: text.trim() || undefined })}
      />
    </search>
  );
}

interface MenuProps {
  label: string;
  any: string;
  value: string | undefined;
  options: [value: string, label: string][];
  onValue(value: string | undefined): void;
}

/** An option's value has a mark in front, since the empty string is one of them. */
const Menu = ({ label, any, value, options, onValue }: MenuProps) => (
  <label class="field">
    {label}
    <select
      value={value === undefined ? "" : `=${value}`}
      onChange={({ currentTarget: { value } }) => onValue(value ? value.slice(1) : undefined)}
    >
      <option value="">{any}</option>
      {options.map(([option, text]) => (
        <option key={option} value={`=${option}`}>
          {text}
        </option>
      ))}
    </select>
  </label>
);

interface TypedProps {
  label: string;
  type: "text" | "datetime-local";
  placeholder?: string;
  value: string;
  onValue(value: string): void;
}

/** Reports its text when the typing pauses, or at once when the field is left. */
function TypedField({ label, type, placeholder, value, onValue }: TypedProps) {
  const [draft, setDraft] = useState<string>();
  const timer = useRef<number | undefined>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);

  function report(input: HTMLInputElement): void {
    clearTimeout(timer.current);
    // Half a date is not a wish for none.
    if (!input.validity.valid) return;
    onValue(input.value);
    setDraft(undefined);
  }

  function edit(input: HTMLInputElement): void {
    setDraft(input.value);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => report(input), TYPING_PAUSE_MS);
  }

  const limits = { step: 1, min: "1970-01-01T00:00", max: "9999-01-01T00:00" };
  return (
    <label class={(draft ?? value) ? "field wide" : "field wide unset"}>
      {label}
      <input
        {...(type === "text" ? { type, placeholder, spellcheck: false } : { type, ...limits })}
        autocapitalize="off"
        value={draft ?? value}
        onInput={(event) => edit(event.currentTarget)}
        onBlur={(event) => {
          if (draft !== undefined) report(event.currentTarget);
          setDraft(undefined);
        }}
      />
    </label>
  );
}
