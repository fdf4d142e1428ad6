/** The fields that narrow the trash or the history. */

import { useLayoutEffect, useState } from "preact/hooks";
import type { Tally } from "../../src/recovery/ledger.js";
import { HISTORY, KINDS } from "../../src/recovery/ledger.js";
import { figure } from "../../src/recovery/words.js";
import type { Choice } from "../api/filter.js";
import { ledgerOf } from "../api/filter.js";
import { capitalized } from "../format.js";
import { IconButton } from "../shell/icon.js";
import { useSession } from "../state/session.js";
import { TimeField } from "./time-field.js";
import { TypedField } from "./typed-field.js";

interface Props {
  choice: Choice;
  summary: Tally | undefined;
  onChoose(change: Choice): void;
  /** Tells whether a field shows something that is not yet part of the choice. */
  onTyping(isTyping: boolean): void;
}

export function Filters({ choice, summary, onChoose, onTyping }: Props) {
  const session = useSession();
  const ledger = ledgerOf(choice);
  const isHistory = ledger === HISTORY;
  const done = isHistory ? "Changed" : "Deleted";
  const types = session.typesOf(ledger);
  const placeholder = `such as ${types[0]?.pattern.split("/")[0]}/acme`;
  const actors = new Map(summary?.by_actor.map(({ actor, count }) => [actor, count]));
  const fields = new Map(summary?.by_field.map(({ field, count }) => [field, count]));
  const [typedIn, setTypedIn] = useState<string[]>([]);
  useLayoutEffect(() => onTyping(typedIn.length > 0), [typedIn]);
  const field = (name: "since" | "until" | "under") => ({
    value: choice[name] ?? "",
    onValue: (value: string) => onChoose({ [name]: value || undefined }),
    onDraft: (hasDraft: boolean) =>
      setTypedIn((names) => [...names.filter((one) => one !== name), ...(hasDraft ? [name] : [])]),
  });

  const chip = (text: string, without: Choice) => (
    <p class="chip">
      {text}
      <IconButton icon="close" label="Show the others too" onClick={() => onChoose(without)} />
    </p>
  );

  return (
    <search class={`filters ${ledger.name}`}>
      <TimeField label={`${done} since`} {...field("since")} />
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
        label={`${done} by`}
        any="Anyone"
        value={choice.by}
        options={optionsOf(actors, choice.by)}
        onValue={(by) => onChoose({ by })}
      />
      {isHistory && (
        <>
          <Menu
            label="Kind"
            any="Any kind"
            value={choice.kind}
            options={KINDS.map((kind) => [kind, capitalized(kind.toLowerCase())])}
            onValue={(kind) => onChoose({ kind })}
          />
          <Menu
            label="Field"
            any="Any field"
            value={choice.field}
            options={optionsOf(fields, choice.field)}
            onValue={(name) => onChoose({ field: name })}
          />
        </>
      )}
      <TypedField
        label="At or under path"
        attributes={{ type: "text", placeholder, spellcheck: false }}
        read={({ value }) => ({ value: value.trim() })}
        {...field("under")}
      />
      {isHistory && choice.uid && chip("Only the story of one resource", { uid: undefined })}
      {isHistory &&
        choice.operation &&
        chip("Only what one operation did", { operation: undefined })}
    </search>
  );
}

/** What is chosen stays among the options, even if nothing matches it. */
function optionsOf(counts: Map<string, number>, chosen: string | undefined): MenuProps["options"] {
  const all = chosen === undefined || counts.has(chosen) ? counts : new Map(counts).set(chosen, 0);
  return [...all].map(([name, count]) => [name, `${name || "No token"} (${figure(count)})`]);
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
