/** A resource's fields, alone or beside those of the resource that has its ID now. */

import type { Resource } from "../../src/recovery/messages.js";

/** The page shows these in other ways. */
const HIDDEN = ["@type", "path"];
/** No two resources share these, so a difference in them says nothing. */
const BOOKKEEPING = ["uid", "etag", "create_time", "update_time"];

export function Value({ value }: { value: unknown }) {
  const isNested = typeof value === "object" && value !== null;
  if ((value ?? "") === "" || (isNested && Object.keys(value).length === 0)) {
    return <span class="muted">–</span>;
  }
  if (!isNested) return <bdi class="text">{String(value)}</bdi>;
  return (
    <ul class="nested">
      {Object.entries(value).map(([name, inner]) => (
        <li key={name}>
          {!Array.isArray(value) && <bdi class="muted">{name}: </bdi>}
          <Value value={inner} />
        </li>
      ))}
    </ul>
  );
}

export function Fields({ resource, live }: { resource: Resource; live?: Resource | undefined }) {
  const names = Object.keys({ ...resource, ...live }).filter((name) => !HIDDEN.includes(name));
  const differs = (name: string) =>
    live !== undefined &&
    !BOOKKEEPING.includes(name) &&
    JSON.stringify(resource[name]) !== JSON.stringify(live[name]);
  return (
    <table class={live ? "fields compared" : "fields"}>
      {live && (
        <thead>
          <tr>
            <th scope="col">Field</th>
            <th scope="col">Deleted</th>
            <th scope="col">Has the ID now</th>
          </tr>
        </thead>
      )}
      <tbody>
        {names.map((name) => (
          <tr key={name} class={differs(name) ? "differs" : undefined}>
            <th scope="row">
              {name}
              {differs(name) && <abbr title="differs"> ≠</abbr>}
            </th>
            <td>
              <Value value={resource[name]} />
            </td>
            {live && (
              <td>
                <Value value={live[name]} />
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
