/** An instant in RFC 3339, typed as a time on the clock of the browser's zone. */

import { localTime } from "../../src/recovery/words.js";
import { DAY, MINUTE, SECOND } from "../format.js";
import { type FieldProps, type Reading, TypedField } from "./typed-field.js";

const ATTRIBUTES = {
  type: "datetime-local",
  step: 1,
  min: "1970-01-01T00:00",
  max: "9999-01-01T00:00",
} as const;

const offsetAt = (time: number): number => new Date(time).getTimezoneOffset() * MINUTE;

/** In order: none for a time that the clocks skip, and two for one that they repeat. */
function instantsAt(text: string): number[] {
  const onClock = Date.parse(`${text}Z`);
  const offsets = new Set([onClock - DAY, onClock + DAY].map(offsetAt));
  return [...offsets]
    .map((offset) => onClock + offset)
    .filter((time) => time - offsetAt(time) === onClock);
}

interface Props extends FieldProps {
  /** The value is the first instant left out, and the field shows the second before it. */
  isEnd?: boolean;
}

export function TimeField({ isEnd, ...props }: Props) {
  const shown = Date.parse(props.value) - (isEnd ? 1 : 0);
  const text = Number.isNaN(shown) ? "" : localTime(shown).replace(" ", "T");

  function read({ value, validity }: HTMLInputElement): Reading {
    if (!validity.valid) return { problem: "Finish the date and the time, or clear the field." };
    if (value === "") return { value };
    const instants = instantsAt(value);
    const time = instants.find((one) => offsetAt(one) === offsetAt(shown)) ?? instants[0];
    if (time === undefined) return { problem: "The clocks skip this time. Pick another." };
    return { value: new Date(time + (isEnd ? SECOND : 0)).toISOString() };
  }

  const [, again] = instantsAt(text);
  const which = again !== undefined && (shown < again ? "first" : "second");
  const note = which ? `The clocks repeat this time. This is the ${which}.` : undefined;
  return <TypedField {...props} attributes={ATTRIBUTES} text={text} note={note} read={read} />;
}
