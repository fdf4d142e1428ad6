/** One page of changes. */

import type { Change } from "../../src/recovery/messages.js";
import { counted } from "../../src/recovery/words.js";
import type { TableProps } from "../browse/cells.js";
import { Actor, Tick } from "../browse/cells.js";
import { capitalized, fullMoment, moment } from "../format.js";
import { Path } from "../shell/path.js";

const FIELDS_SHOWN = 3;
const LONGEST_VALUE = 40;

export const KindBadge = ({ kind }: { kind: string }) => (
  <span class="kind" data-kind={kind}>
    {capitalized(kind.toLowerCase())}
  </span>
);

function brief(value: unknown): string {
  if ((value ?? "") === "") return "–";
  const letters = [...(typeof value === "string" ? value : JSON.stringify(value))];
  return letters.slice(0, LONGEST_VALUE).join("") + (letters.length > LONGEST_VALUE ? "…" : "");
}

function Gist({ change: { fields, field_names, previous_path } }: { change: Change }) {
  const rest = fields.length - FIELDS_SHOWN;
  return (
    <ul class="gist">
      {previous_path && <li>from {previous_path}</li>}
      {fields.length === 0 && field_names.length > 0 && <li>{field_names.join(", ")}: erased</li>}
      {fields.slice(0, FIELDS_SHOWN).map(({ name, before, after, hidden }) => (
        <li key={name}>
          <bdi>{name}</bdi>:{" "}
          {hidden ? (
            "hidden"
          ) : (
            <>
              <bdi class="before">{brief(before)}</bdi> → <bdi class="after">{brief(after)}</bdi>
            </>
          )}
        </li>
      ))}
      {rest > 0 && <li>and {counted(rest, "more field")}</li>}
    </ul>
  );
}

export function ChangeTable({ rows, onOpen, ...ticking }: TableProps<Change>) {
  const row = (change: Change) => (
    <tr key={change.path} class={ticking.selected.has(change.path) ? "selected" : undefined}>
      <Tick {...ticking} rows={[change]} label={`Select the change of ${change.resource_path}`} />
      <th scope="row">
        <button type="button" class="link" onClick={() => onOpen(change.path)}>
          <Path path={change.resource_path} />
        </button>
        <Gist change={change} />
      </th>
      <td>
        <KindBadge kind={change.kind} />
      </td>
      <Actor name={change.actor} />
      <td class="last" title={fullMoment(change.change_time)}>
        {moment(change.change_time)}
      </td>
    </tr>
  );

  return (
    <table class="entries" aria-label="Changes, newest first">
      <thead>
        <tr>
          <Tick {...ticking} rows={rows} label="Select this page" />
          <th scope="col">Resource</th>
          <th scope="col">Kind</th>
          <th scope="col">Changed by</th>
          <th scope="col">When</th>
        </tr>
      </thead>
      <tbody>{rows.map(row)}</tbody>
    </table>
  );
}
