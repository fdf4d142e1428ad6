/** The fields that narrow the trash. */

import { useLayoutEffect, useState } from "preact/hooks";
import type { Summary } from "../../src/trash-client/messages.js";
import { figure } from "../../src/trash-client/words.js";
import type { Choice } from "../api/filter.js";
import { capitalized } from "../format.js";
import { useSession } from "../state/session.js";
import { TimeField } from "./time-field.js";
import { TypedField } from "./typed-field.js";

interface Props {
  choice: Choice;
  summary: Summary | undefined;
  onChoose(change: Choice): void;
  /** Tells whether a field shows something that is not yet part of the choice. */
  onTyping(isTyping: boolean): void;
}

export function Filters({ choice, summary, onChoose, onTyping }: Props) {
  const session = useSession();
  const types = session.description.resource_types;
  const placeholder = `such as ${types[0]?.pattern.split("/")[0]}/acme`;
  const deleters = new Map(summary?.by_deleter.map(({ deleter, count }) => [deleter, count]));
  if (choice.by !== undefined && !deleters.has(choice.by)) deleters.set(choice.by, 0);

  const [typedIn, setTypedIn] = useState<string[]>([]);
  useLayoutEffect(() => onTyping(typedIn.length > 0), [typedIn]);
  const field = (name: "since" | "until" | "under") => ({
    value: choice[name] ?? "",
    onValue: (value: string) => onChoose({ [name]: value || undefined }),
    onDraft: (hasDraft: boolean) =>
      setTypedIn((names) => [...names.filter((one) => one !== name), ...(hasDraft ? [name] : [])]),
  });

  return (
    <search class="filters">
      <TimeField label="Deleted since" {...field("since")} />
      <TimeField label="Until" isEnd {...field("until")} />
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
        attributes={{ type: "text", placeholder, spellcheck: false }}
        read={({ value }) => ({ value: value.trim() })}
        {...field("under")}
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
