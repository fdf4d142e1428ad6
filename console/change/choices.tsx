/** What to do about conflicts. */

import type { OnConflict } from "../api/work.js";

export type ConflictChoice = [value: OnConflict, name: string, effect: string];

interface Props {
  legend: string;
  choices: ConflictChoice[];
  value: OnConflict;
  onValue(value: OnConflict): void;
}

export const Choices = ({ legend, choices, value: chosen, onValue }: Props) => (
  <fieldset class="choices">
    <legend>{legend}</legend>
    {choices.map(([value, name, effect]) => (
      <label key={value}>
        <input
          type="radio"
          name="on_conflict"
          checked={value === chosen}
          onChange={() => onValue(value)}
        />
        <strong>{name}</strong> <span class="muted">{effect}</span>
      </label>
    ))}
  </fieldset>
);
